"""What the search must learn from a quantified formula, once it has given it a truth value.

An existential gets witnesses. A universal is replaced where virtual substitution can do that; else
it is tested at the simplex's solution if it is linear, and left to the coverings if it is not.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from tollens import Implies, Not, Term
from tollens.plugin import EXISTS
from tollens_rcf.algebraic import Real, imported
from tollens_rcf.covering import Covering
from tollens_rcf.effort import Effort
from tollens_rcf.formula import TRUE, Formula, all_of, has_quantifier, is_linear
from tollens_rcf.linear import LinearQuantifiers, Values, nearest_first
from tollens_rcf.skolem import witnessed
from tollens_rcf.translation import Translation, divides_variable

if TYPE_CHECKING:
    from tollens_rcf.theory import RcfTheory


class Obligation(NamedTuple):
    """What is left to check of a quantifier's literal."""

    necessary: Formula
    is_linear: bool = True
    sufficient: Formula = TRUE
    """What must hold as well, for a model to be right whatever division by zero does."""


class Quantifiers:
    def __init__(self, theory: RcfTheory, translation: Translation, effort: Effort) -> None:
        self._theory, self._translation, self._effort = theory, translation, effort
        self._linear = LinearQuantifiers(effort)
        self.obligations: dict[int, Obligation] = {}

    def expand(self, quantifier: Term, literal: int) -> bool:
        """Work out the obligation of a literal, once. True if that added a lemma."""
        if literal in self.obligations:
            return False
        positive = literal == self._theory.context.literal(quantifier)
        premise = quantifier if positive else Not(quantifier)
        if positive == (quantifier.op is EXISTS):
            body = witnessed(quantifier)
            self._theory.define(literal, Implies(premise, body if positive else Not(body)))
            self.obligations[literal] = Obligation(TRUE)
            return True
        hope = int(divides_variable(quantifier))
        necessary = self._translation.formula(quantifier, positive, hope)
        sufficient = self._translation.formula(quantifier, positive, -1) if hope else TRUE
        if has_quantifier(necessary):
            self.obligations[literal] = Obligation(necessary, is_linear(necessary), sufficient)
            return False
        self._theory.define(literal, Implies(premise, self._translation.term(necessary)))
        self.obligations[literal] = Obligation(TRUE, True, sufficient)
        return True

    def free_variables(self, literals: Iterable[int]) -> list[int]:
        owed = [self.obligations[literal] for literal in literals]
        return list(
            {v: None for o in owed for v in (*o.necessary.variables, *o.sufficient.variables)}
        )

    def settle(self, literals: Iterable[int], values: Values) -> bool | None:
        """Whether all are linear and hold at a point. None if one fails, which adds a lemma."""
        context, term = self._theory.context, self._translation.term
        settled = True
        for literal in literals:
            if not self.obligations[literal].is_linear:
                settled = False
                continue
            holds, cube = self._linear.explain(self.obligations[literal].necessary, values)
            if not holds:
                sides = map(term, nearest_first(cube, values))
                context.lemma([-literal, *(-context.literal(side) for side in sides)])
                return None
        return settled

    def are_doubtful(self, literals: Iterable[int], values: Mapping[int, Real]) -> bool:
        """Whether some way to divide by zero would make a model wrong."""
        needed = all_of(*(self.obligations[literal].sufficient for literal in literals))
        covering = Covering(self._effort)
        for variable in needed.variables:
            covering.point.push(variable, imported(values[variable]))
        return not covering.evaluate(needed, {})
