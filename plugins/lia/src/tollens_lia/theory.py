"""The theory: lra solves the relaxation, and this makes its solution whole."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from tollens import Term, TollensError
from tollens.plugin import DISTINCT, Context, Theory, Verdict
from tollens_lia.branching import Branching
from tollens_lia.distinct import Distinctions
from tollens_lia.signature import DIV, MOD, POWER, TO_INT
from tollens_lra import MUL, TO_REAL, arithmetic_of


def _is_exact(term: Term, value: Callable[[Term], Any]) -> bool:
    assert term.op.evaluate is not None
    return bool(value(term) == term.op.evaluate(term, *map(value, term.args)))


class LiaTheory(Theory):
    handles_distinct = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._arithmetic = arithmetic_of(context)
        self._distinctions = Distinctions(context, self._arithmetic)
        self._products: list[Term] = []
        self._branching = Branching(context, self._arithmetic)

    def register(self, term: Term) -> None:
        if term.op is DIV or term.op is MOD:
            self._define_division(term)
        elif term.op is DISTINCT:
            self._distinctions.add(term)
        elif term.op is TO_INT:
            fraction = term.args[0] - TO_REAL(term)
            self.context.add((fraction >= 0) & (fraction < 1))
        elif term.op in (MUL, POWER) and term in self._arithmetic.variables:
            self._products.append(term)

    def _define_division(self, term: Term) -> None:
        dividend, divisor = term.args
        if divisor.is_value and divisor.value == 0:
            self._arithmetic.add_division_by_zero(term)
            return
        remainder = dividend - divisor * DIV(dividend, divisor)
        if term.op is MOD:
            self.context.add((divisor == 0) | (term == remainder))
        else:
            self.context.add((divisor == 0) | (remainder >= 0) & (remainder < abs(divisor)))
        if not divisor.is_value:
            self.context.add((divisor != 0) | (term == term.op(dividend, 0)))

    def propagate(self, literals: list[int]) -> None:
        for literal in literals:
            self._distinctions.count_values(literal)

    def final_check(self) -> Verdict:
        was_fractional = bool(self._arithmetic.simplex.fractional())
        if was_fractional and not self._branching.step():
            return Verdict.MORE
        has_moved = self._distinctions.spread() or was_fractional
        if has_moved and self._arithmetic.check_disequalities() is Verdict.MORE:
            return Verdict.MORE
        if self._distinctions.forbid_collisions():
            return Verdict.MORE
        return self._check_products()

    def _check_products(self) -> Verdict:
        value = self._arithmetic.concrete_value
        with suppress(TollensError):  # a power may be too large to work out
            if all(_is_exact(term, value) for term in self._products):
                return Verdict.CONSISTENT
        return self.context.unknown(
            "a product of integer unknowns is not linear, and the linear part does not decide "
            "the problem"
        )

    def statistics(self) -> Mapping[str, int]:
        return self._branching.counts
