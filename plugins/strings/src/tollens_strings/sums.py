"""Lengths, positions and character codes, as linear sums over the simplex's integer unknowns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from tollens import Term
from tollens.plugin import TRUE, Context
from tollens_lra import arithmetic_of, linear_form

Coefficients: TypeAlias = tuple[tuple[int, int], ...]
"""Pairs of an unknown and its factor, in order."""


class Sum:
    __slots__ = ("coefficients", "constant")

    def __init__(self, constant: int, coefficients: Coefficients = ()) -> None:
        self.constant, self.coefficients = constant, coefficients

    @property
    def key(self) -> tuple[int, Coefficients]:
        return self.constant, self.coefficients

    def __add__(self, other: Sum | int) -> Sum:
        return self._plus(other, 1)

    def __sub__(self, other: Sum | int) -> Sum:
        return self._plus(other, -1)

    def __mul__(self, factor: int) -> Sum:
        return ZERO._plus(self, factor)

    def _plus(self, other: Sum | int, factor: int) -> Sum:
        if isinstance(other, int):
            return Sum(self.constant + factor * other, self.coefficients)
        coefficients = self.coefficients
        if other.coefficients and factor == 1 and not coefficients:
            coefficients = other.coefficients
        elif other.coefficients:
            merged = dict(coefficients)
            for unknown, each in other.coefficients:
                if total := merged.pop(unknown, 0) + factor * each:
                    merged[unknown] = total
            coefficients = tuple(sorted(merged.items()))
        return Sum(self.constant + factor * other.constant, coefficients)


ZERO = Sum(0)


def total(sums: Iterable[Sum]) -> Sum:
    constant, merged = 0, dict[int, int]()
    for each in sums:
        constant += each.constant
        for unknown, factor in each.coefficients:
            merged[unknown] = merged.get(unknown, 0) + factor
    return Sum(constant, tuple(sorted(pair for pair in merged.items() if pair[1])))


class Integers:
    """The way to the arithmetic theory: unknowns, literals for bounds, and the current solution."""

    def __init__(self, context: Context) -> None:
        self._context = context
        context.theory("lia")
        self._arithmetic = arithmetic_of(context)
        self._simplex = self._arithmetic.simplex
        self._literals: dict[tuple[int, Coefficients], int] = {}
        self._remainders: dict[object, Sum] = {}
        self._naturals: set[int] = set()
        self._values: dict[int, int] = {}
        self.true = context.literal(TRUE)

    def fresh(self) -> Sum:
        return Sum(0, ((self._simplex.add_unknown(True), 1),))

    def natural(self, unknown: Sum) -> Sum:
        """Say, for good, that an unknown is not negative."""
        self.require([], self.at_most(ZERO, unknown))
        self._naturals.add(unknown.coefficients[0][0])
        return unknown

    def of(self, term: Term) -> Sum:
        """The sum for a registered Int term."""
        form, constant = linear_form(term)
        pairs = [(self._arithmetic.variables[each], int(form[each])) for each in form]
        return Sum(int(constant), tuple(sorted(pairs)))

    def remainder(self, number: Sum, modulus: int) -> Sum:
        if (number.key, modulus) not in self._remainders:
            rest = self._remainders[number.key, modulus] = number - self.fresh() * modulus
            self.require([], self.at_most(ZERO, rest), self.less(rest, modulus))
        return self._remainders[number.key, modulus]

    def leave_in_place(self, term: Term) -> None:
        """Arithmetic would scatter the terms that it shares, which makes strings long."""
        self._arithmetic.leave_in_place(term)

    def at_most(self, left: Sum, right: Sum | int) -> int:
        difference = left - right
        return self.not_positive(difference.constant, difference.coefficients)

    def less(self, left: Sum, right: Sum | int) -> int:
        return -self.at_most(Sum(right) if isinstance(right, int) else right, left)

    def equal(self, left: Sum, right: Sum | int) -> tuple[int, int]:
        """Two literals that together say so."""
        return self.at_most(left, right), -self.less(left, right)

    def not_positive(self, constant: int, coefficients: Coefficients) -> int:
        literal = self._literals.get((constant, coefficients))
        if literal is None:
            sign = 1 if constant > 0 else -1
            if all(sign * factor > 0 and each in self._naturals for each, factor in coefficients):
                return -sign * self.true
            literal = self._arithmetic.at_most(dict(coefficients), -constant)
            self._literals[constant, coefficients] = literal
        return literal

    def require(self, guards: Iterable[int], *literals: int) -> None:
        """Add lemmas by which the guards together imply each of the literals."""
        clause = [-guard for guard in guards if guard != self.true]
        if self.true not in clause:
            for literal in literals:
                if literal != self.true:
                    self._context.lemma([*clause, literal])

    def read_solution(self) -> bool:
        """At a final check, before `value`. False if the solution is not in whole numbers."""
        self._values = {}
        return not self._simplex.fractional()

    def value(self, number: Sum) -> int:
        result, values = number.constant, self._values
        for unknown, factor in number.coefficients:
            if unknown not in values:
                values[unknown] = int(self._simplex.value(unknown)[0])
            result += factor * values[unknown]
        return result
