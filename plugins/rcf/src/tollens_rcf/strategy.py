"""The final check: which constraints there are, and which method has its turn.

Coverings are complete, but can take for ever where a guess or a few lemmas take no time. So the
methods take turns, each with an allowance that grows from round to round.
"""

from __future__ import annotations

from collections.abc import Mapping
from enum import Enum
from math import inf
from typing import TYPE_CHECKING

from flint import fmpq

from tollens import BOOL, Term
from tollens.plugin import EXISTS, FORALL, Verdict
from tollens_lra import DIVIDE, REAL
from tollens_rcf.algebraic import Real, exported
from tollens_rcf.conjunction import Conflict, Conjunction
from tollens_rcf.effort import Effort
from tollens_rcf.formula import EQ, GT, LE, Formula, atom
from tollens_rcf.guessing import Guessing
from tollens_rcf.linearisation import Linearisation
from tollens_rcf.plugin import THEORIES
from tollens_rcf.polynomial import constant, generator
from tollens_rcf.quantifiers import Quantifiers
from tollens_rcf.relevance import relevant_literals
from tollens_rcf.roots import Number
from tollens_rcf.translation import TooLarge, Translation
from tollens_rcf.valuation import Valuation

if TYPE_CHECKING:
    from tollens_rcf.theory import RcfTheory

_FIRST_ALLOWANCE = 3000
_GROWTH = 1.5
_DENSE = 10  # products for each variable
_STEPS_PER_LEMMA = 15
_MOST_SUBSTITUTED_ATOMS = 300
_MOST_INTEGER_TRIES = 200


class _Turn(Enum):
    """In their order. A value is the turn's share of a round's allowance."""

    COVER = 1.0
    PROBE = 0.3
    GUESS = 3.0
    REFINE = 0.5


class Strategy:
    def __init__(self, theory: RcfTheory) -> None:
        self._theory, self._arithmetic = theory, theory.arithmetic
        self._context = context = theory.context
        self._shortcuts: bool = context.options["rcf_shortcuts"]
        self._effort = effort = Effort(context.budget, context.options["memory"])
        self._translation = Translation(effort, _MOST_SUBSTITUTED_ATOMS * self._shortcuts)
        self._quantifiers = Quantifiers(theory, self._translation, effort)
        self._linearisation = Linearisation(context, theory.arithmetic, self._translation)
        self.guessing = Guessing(context, theory.arithmetic, self._linearisation)
        self._comparisons: dict[int, Formula] = {}  # by literal
        self._prepared: tuple[list[Formula], Conjunction] | None = None
        self._check = self._round = self._integer_tries = 0
        self._begin_turn(_Turn.COVER)

    def _begin_turn(self, turn: _Turn) -> None:
        self._turn = turn
        self._allowance = (
            turn.value * _FIRST_ALLOWANCE * _GROWTH**self._round if self._shortcuts else inf
        )
        self._turn_ends = self._effort.spent + self._allowance

    def final_check(self, products_are_right: bool) -> Verdict:
        if self._check != self._context.checks:
            self._check, self._round, self._integer_tries = self._context.checks, 0, 0
            self._begin_turn(_Turn.COVER)
            if self.guessing.stop():
                return Verdict.MORE
        try:
            if not products_are_right and (verdict := self._linearise()):
                return verdict
            return self._decide(products_are_right)
        except TooLarge as limit:
            return self._context.unknown(str(limit))
        except RecursionError:
            return self._context.unknown("the quantifiers alternate too often")

    def _linearise(self) -> Verdict | None:
        """Go on with the methods that work through the simplex, if the turn is theirs."""
        if self.guessing.is_active:
            return self.guessing.resume()
        if self._turn in (_Turn.COVER, _Turn.PROBE) or self._is_too_dense():
            return None
        if self._linearisation.include(self._theory.products):
            return Verdict.MORE
        if self._turn is _Turn.GUESS:
            work = int(self._allowance)
            self._begin_turn(_Turn.REFINE)
            self._effort.counts["guesses"] += 1
            return self.guessing.start(self._round, work)
        if self._effort.spent < self._turn_ends and (lemmas := self._linearisation.refine()):
            self._effort.spend(20 + len(self._linearisation.products) + _STEPS_PER_LEMMA * lemmas)
            return Verdict.MORE
        return None

    def _is_too_dense(self) -> bool:
        """Many products of a few variables make a poor relaxation, which is slow to build."""
        products = len(self._theory.products)
        others = len(self._arithmetic.variables) - products
        return products > _DENSE * others and self._allowance < products**2 / (others + 1)

    def _decide(self, products_are_right: bool) -> Verdict:
        literals, quantifiers = self._literals(), self._quantifiers
        binders = {x: term for term, x in literals if term.op is FORALL or term.op is EXISTS}
        if sum(quantifiers.expand(term, literal) for literal, term in binders.items()):
            return Verdict.MORE
        free = quantifiers.free_variables(binders)
        hints = {variable: self._hint(variable) for variable in free}
        values: dict[int, Real] = {variable: exported(hint) for variable, hint in hints.items()}
        settled = quantifiers.settle(binders, hints) if self._shortcuts else not binders
        if settled is None:
            return Verdict.MORE
        if not (settled and products_are_right):
            owed = {x: quantifiers.obligations[x].necessary for x in binders}
            while not isinstance(found := self._take_turn(literals, free, owed), dict):
                if verdict := found or (None if products_are_right else self._linearise()):
                    return verdict
            values.update(found)
            self._arithmetic.valuation = Valuation(values, self._arithmetic, self._effort)
        if quantifiers.are_doubtful(binders, values):
            return self._context.unknown("the answer may rest on dividing a bound variable by zero")
        return Verdict.CONSISTENT

    def _literals(self) -> list[tuple[Term, int]]:
        context, theory = self._context, self._theory
        if THEORIES.issuperset(context.participants()):
            divisions = [term for term in self._arithmetic.variables if term.op is DIVIDE]
            return relevant_literals(context, context.assertions() + divisions, theory.consequences)
        terms = [*self._arithmetic.comparisons, *theory.quantifiers]
        return [(term, self._true_literal(term)) for term in terms]

    def _true_literal(self, term: Term) -> int:
        literal = self._context.literal(term)
        return literal if self._context.truth(literal) else -literal

    def _constraints(self, literals: list[tuple[Term, int]], free: list[int]) -> dict[int, Formula]:
        """What the comparisons say, and the Boolean constants that occur under binders."""
        found = {}
        for term, literal in literals:
            if term.args and term.op is not FORALL and term.op is not EXISTS:
                if literal not in self._comparisons:
                    positive = literal == self._context.literal(term)
                    self._comparisons[literal] = self._translation.comparison(term, positive)
                found[literal] = self._comparisons[literal]
        for variable in free:
            if (term := self._translation.unknowns[variable]).sort is BOOL:
                relation = GT if self._hint(variable) > 0 else LE
                found[self._true_literal(term)] = atom(generator(variable), relation)
        return found

    def _hint(self, variable: int) -> fmpq:
        """A variable's value in the search's own solution."""
        term = self._translation.unknowns[variable]
        if term.sort is BOOL:
            return fmpq(1 if self._context.truth(self._context.literal(term)) else -1)
        return fmpq(*self._arithmetic.simplex_value(term).as_integer_ratio())

    def _take_turn(
        self, literals: list[tuple[Term, int]], free: list[int], owed: dict[int, Formula]
    ) -> dict[int, Real] | Verdict | None:
        """A solution, or the verdict after a conflict; or None, when the turn is over."""
        if self._turn in (_Turn.GUESS, _Turn.REFINE):
            self._round += 1
            self._begin_turn(_Turn.COVER)
        with self._effort.allowance(self._turn_ends - self._effort.spent):
            self._effort.spend(2 * len(literals))  # first, so that a large problem passes at once
            return self._cover({**owed, **self._constraints(literals, free)})
        self._begin_turn(_Turn.PROBE if self._turn is _Turn.COVER else _Turn.GUESS)
        return None

    def _cover(self, constraints: dict[int, Formula]) -> dict[int, Real] | Verdict:
        formulas, unknowns = list(constraints.values()), self._translation.unknowns
        hints = {v: self._hint(v) for v in {v for each in formulas for v in each.variables}}
        integers = [v for v in hints if unknowns[v].sort not in (REAL, BOOL)]
        pins = [atom(generator(v) - constant(hints[v]), EQ) for v in integers]
        try:
            solution = self._solve(formulas, hints)
            return self._solve(formulas + pins, hints) if pins else solution
        except Conflict as conflict:
            literals = list(constraints)
            blamed = [literals[place] for place in conflict.places if place < len(literals)]
            pinned = [integers[place - len(literals)] for place in conflict.places[len(blamed) :]]
            return self._refute(blamed, pinned)

    def _solve(self, formulas: list[Formula], hints: Mapping[int, Number]) -> dict[int, Real]:
        if self._prepared is None or self._prepared[0] != formulas:
            conjunction = Conjunction(formulas, self._effort)
            if self._shortcuts:
                conjunction.simplify()
            self._prepared = formulas, conjunction
        return self._prepared[1].solve(
            hints if self._round % 4 < 2 else {}, self._round, self._turn is _Turn.COVER
        )

    def _refute(self, literals: list[int], integers: list[int]) -> Verdict:
        """These literals cannot hold while these integers keep their values."""
        clause = [-literal for literal in literals]
        for variable in integers:
            term = self._translation.unknowns[variable]
            form = {self._arithmetic.variables[term]: 1}
            value = self._arithmetic.simplex_value(term)
            clause += [-self._linearisation.at_least(form, value, sign) for sign in (1, -1)]
        self._integer_tries += bool(integers)
        if self._integer_tries > _MOST_INTEGER_TRIES:
            return self._context.unknown("non-linear constraints on integers are not decidable")
        self._context.lemma(clause)
        return Verdict.MORE

    def statistics(self) -> Mapping[str, int]:
        return {**self._effort.counts, "linear_lemmas": self._linearisation.lemmas}
