"""The irrational numbers of models, with exact arithmetic.

A number is kept as a polynomial in some roots, so that sums and products cost no resultants, and
comparisons only a sign. Its own minimal polynomial, whose degree may be the product of theirs, is
found only when it is asked for.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from flint import arb, fmpq, fmpq_poly

from tollens import Term, TollensError
from tollens.plugin import poll
from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import Polynomial, constant, from_coefficients, generator
from tollens_rcf.roots import Number, Root, real_roots
from tollens_rcf.signature import ROOT
from tollens_rcf.signs import FIRST_PRECISION, ball_of, exact_sign, norm, reduced

_RESULT = 0  # a variable that is no root's


class Algebraic:
    """An irrational real algebraic number. It mixes exactly with `int` and `Fraction`.

    `root_of` makes one. A result that is rational comes back as a `Fraction`.
    """

    def __init__(self, expression: Polynomial, roots: dict[int, Root]) -> None:
        self._expression, self._roots = expression, roots

    def _balls(self, scale: int = 1) -> Iterator[arb]:
        """Ever smaller balls around a multiple of it."""
        expression, bits = self._expression * scale, FIRST_PRECISION
        while True:
            poll()
            yield ball_of(expression, self._roots, bits)
            bits *= 2

    @cached_property
    def _root(self) -> Root:
        variable = self._expression.variables[0]
        if self._expression is generator(variable):
            return self._roots[variable]
        vanishing = norm(generator(_RESULT) - self._expression, self._roots, Effort())
        found = [each for each in real_roots(vanishing, Effort()) if isinstance(each, Root)]
        balls = self._balls()
        while len(found) > 1:
            ball = next(balls)
            found = [
                each for each in found if each.enclose(ball.rel_accuracy_bits()).overlaps(ball)
            ]
        return found[0]

    @property
    def coefficients(self) -> tuple[int, ...]:
        """Of its minimal polynomial over the integers, the constant first."""
        return tuple(map(int, self._root.minimal.coeffs()))

    @property
    def index(self) -> int:
        """Which real root of that polynomial it is, counting from 1 in ascending order."""
        return self._root.index

    def as_real_term(self) -> Term:
        """The term for it, which the operators of terms make by themselves."""
        return ROOT(indices=(self,))

    def _join(self, other: Real, combine: Callable[[Any, Any], Polynomial]) -> _Expression:
        if isinstance(other, Algebraic):
            return combine(self._expression, other._expression), {**self._roots, **other._roots}
        return combine(self._expression, constant(fmpq(*other.as_integer_ratio()))), self._roots

    def _apply(self, other: object, combine: Callable[[Any, Any], Polynomial]) -> Any:
        return _number(*self._join(other, combine)) if isinstance(other, _REALS) else NotImplemented

    def _compare(self, other: object, holds: Callable[[int, int], bool]) -> Any:
        if not isinstance(other, _REALS):
            return NotImplemented
        return holds(exact_sign(*self._join(other, operator.sub), Effort()), 0)

    def __eq__(self, other: object) -> Any:
        return self._compare(other, operator.eq)

    def __lt__(self, other: object) -> Any:
        return self._compare(other, operator.lt)

    def __le__(self, other: object) -> Any:
        return self._compare(other, operator.le)

    def __gt__(self, other: object) -> Any:
        return self._compare(other, operator.gt)

    def __ge__(self, other: object) -> Any:
        return self._compare(other, operator.ge)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(math.floor(self * 2**32))

    def __add__(self, other: object) -> Any:
        return self._apply(other, operator.add)

    def __sub__(self, other: object) -> Any:
        return self._apply(other, operator.sub)

    def __mul__(self, other: object) -> Any:
        return self._apply(other, operator.mul)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __neg__(self) -> Algebraic:
        return Algebraic(-self._expression, self._roots)

    def __pos__(self) -> Algebraic:
        return self

    def __abs__(self) -> Algebraic:
        return self if self > 0 else -self

    def __truediv__(self, other: object) -> Any:
        return self * (Fraction(1) / other) if isinstance(other, _REALS) else NotImplemented

    def __rtruediv__(self, other: object) -> Any:
        """From `c0 + x * rest(x) = 0`, the inverse of x is `-rest(x) / c0`."""
        root = self._root
        first, *rest = root.minimal.coeffs()
        inverse = from_coefficients(root.serial, rest) * fmpq(-1, first)
        return Algebraic(inverse, {root.serial: root}).__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, int):
            return NotImplemented
        base, result = self if exponent >= 0 else 1 / self, Fraction(1)
        for digit in f"{abs(exponent):b}":
            result = result * result * base if digit == "1" else result * result
        return result

    def __floor__(self) -> int:
        wholes = ((_exact(ball, -1).floor(), _exact(ball, 1).floor()) for ball in self._balls())
        return next(int(low) for low, high in wholes if low == high)

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __float__(self) -> float:
        return next(float(ball.mid()) for ball in self._balls() if ball.rel_accuracy_bits() > 80)

    def __reduce__(self) -> tuple[Any, ...]:
        return root_of, (self.coefficients, self.index)

    def __repr__(self) -> str:
        return f"root_of({list(self.coefficients)}, {self.index})"

    def __str__(self) -> str:
        """In SMT-LIB, as z3 writes it."""
        parts = []
        for power, coefficient in reversed(list(enumerate(self._root.minimal.coeffs()))):
            factor = str(coefficient) if coefficient > 0 else f"(- {-coefficient})"
            monomial = "x" if power == 1 else f"(^ x {power})"
            if coefficient and power:
                parts.append(monomial if coefficient == 1 else f"(* {factor} {monomial})")
            elif coefficient:
                parts.append(factor)
        return f"(root-obj (+ {' '.join(parts)}) {self.index})"


Real: TypeAlias = int | Fraction | Algebraic
_Expression: TypeAlias = tuple[Polynomial, dict[int, Root]]
_REALS = int, Fraction, Algebraic


def _exact(ball: arb, side: int) -> fmpq:
    """One end of a ball."""
    return ball.mid().fmpq() + side * ball.rad().fmpq()


def _number(expression: Polynomial, roots: dict[int, Root]) -> Fraction | Algebraic:
    expression = reduced(expression, roots, Effort())
    if not expression.variables:
        return exported(expression.leading)
    number = Algebraic(expression, {variable: roots[variable] for variable in expression.variables})
    if len(expression.variables) == 1:
        return number
    # This multiple is an algebraic integer, and so is either whole or irrational.
    scale = math.lcm(*(int(coefficient.q) for _, coefficient in expression.terms))
    for variable, degree in expression.degrees.items():
        scale *= int(roots[variable].minimal.leading_coefficient()) ** degree
    ball = next(each for each in number._balls(scale) if each.rad() < 2.0**-32)
    if (whole := _exact(ball, 1).floor()) < _exact(ball, -1):
        return number
    candidate = exported(fmpq(whole, scale))
    return candidate if number == candidate else number


def exported(number: Number) -> Fraction | Algebraic:
    if isinstance(number, Root):
        return Algebraic(generator(number.serial), {number.serial: number})
    return Fraction(int(number.p), int(number.q))


def imported(value: Real) -> Number:
    return value._root if isinstance(value, Algebraic) else fmpq(*value.as_integer_ratio())


def root_of(coefficients: Iterable[int | Fraction], index: int) -> Fraction | Algebraic:
    """A polynomial's real root: its coefficients start with the constant, and `index` with 1."""
    given = list(coefficients)
    if not (all(isinstance(each, int | Fraction) for each in given) and any(given)):
        raise TollensError("a root needs a polynomial with rational coefficients, not all zero")
    polynomial = fmpq_poly([fmpq(*each.as_integer_ratio()) for each in given])
    roots = real_roots(polynomial.numer(), Effort())
    if not 1 <= index <= len(roots):
        raise TollensError(f"there is no root {index}: the number of real roots is {len(roots)}")
    return exported(roots[index - 1])
