"""The theory: lra treats products as unknowns, and this mends its solutions or refutes them."""

from __future__ import annotations

from collections.abc import Mapping
from math import prod
from typing import TYPE_CHECKING

from tollens import BOOL, Term
from tollens.plugin import EXISTS, FORALL, ITE, Context, Theory, Verdict, binding, subterms
from tollens_lra import DIVIDE, MONOMIAL, QUOTIENT, arithmetic_of
from tollens_rcf.signature import ROOT

if TYPE_CHECKING:
    from tollens_rcf.strategy import Strategy


class RcfTheory(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.arithmetic = arithmetic_of(context)
        self.products: list[Term] = []
        self.quantifiers: list[Term] = []
        self.consequences: dict[int | Term, list[Term]] = {}
        """The terms that define a quotient or a root, or that a quantifier's literal needs."""
        self._strategy: Strategy | None = None

    def register(self, term: Term) -> None:
        if term.op is MONOMIAL:
            self.products.append(term)
        elif term.op is QUOTIENT:
            dividend, divisor = term.args
            self.define(term, (divisor == 0) | (term * divisor == dividend))
        elif term.op is ROOT:
            from tollens_rcf.translation import root_lemma

            self.define(term, root_lemma(term))
        elif term.op is FORALL or term.op is EXISTS:
            self._register_quantifier(term)

    def define(self, subject: int | Term, lemma: Term) -> None:
        """Add a lemma that matters wherever a term or a literal does."""
        lemma = self.context.rewrite(lemma)
        self.context.lemma([self.context.literal(lemma)])
        self.consequences.setdefault(subject, []).append(lemma)

    def _register_quantifier(self, quantifier: Term) -> None:
        """The core does not look under a binder, but a model needs the unknowns that are there."""
        unknowns = [
            term
            for term in subterms([binding(quantifier).body])
            if term.is_constant
            or (
                term.sort is not BOOL
                and not term.has_variables
                and term.op in (ITE, DIVIDE, QUOTIENT, ROOT)
            )
        ]
        for term in unknowns:
            if term.sort is BOOL:
                self.context.literal(term)
            else:
                self.context.introduce(term)
        literal = self.context.literal(quantifier)
        self.consequences[literal], self.consequences[-literal] = unknowns, list(unknowns)
        self.quantifiers.append(quantifier)

    def final_check(self) -> Verdict:
        simplex, value = self.arithmetic.simplex, self.arithmetic.concrete_value
        if fractional := simplex.fractional():  # the integers must have their last values first
            real, delta = simplex.value(fractional[0])
            self.arithmetic.at_most({fractional[0]: 1}, real, delta < 0)
            return Verdict.MORE
        are_right = all(value(term) == prod(map(value, term.args)) for term in self.products)
        if are_right and not self.quantifiers:
            return Verdict.CONSISTENT
        if self._strategy is None:
            from tollens_rcf.strategy import Strategy  # FLINT is slow to load

            self._strategy = Strategy(self)
        return self._strategy.final_check(are_right)

    def propagate(self, literals: list[int]) -> None:
        if self._strategy is not None:
            self._strategy.guessing.spend(1)

    def reconsider(self, refuted: list[int]) -> None:
        assert self._strategy is not None
        self._strategy.guessing.reconsider(refuted)

    def statistics(self) -> Mapping[str, int]:
        return self._strategy.statistics() if self._strategy else {}
