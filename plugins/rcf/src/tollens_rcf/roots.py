"""Real roots of polynomials over the integers: finding, refining and comparing them.

A `Root` is an irreducible polynomial and which of its real roots is meant. That pair is canonical,
so equality needs no arithmetic. A rational is never a `Root`, but an `fmpq`. Balls come from
FLINT's Arb, whose every result encloses the exact one.
"""

from __future__ import annotations

from itertools import count
from typing import Any, TypeAlias

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from tollens.plugin import poll
from tollens_rcf.effort import Effort
from tollens_rcf.isolation import isolate

_ZERO = fmpq(0)
_serials = count(1)


class Root:
    __slots__ = ("_ball", "_rising", "index", "lower", "minimal", "serial", "upper")

    def __init__(self, minimal: fmpz_poly, index: int, lower: fmpq, upper: fmpq) -> None:
        """The only root of `minimal` between `lower` and `upper`, which close in on it."""
        self.minimal, self.index, self.lower, self.upper = minimal, index, lower, upper
        self.serial = next(_serials)
        """The variable that stands for it in the numbers of a model."""
        self._rising = minimal(upper) > 0
        self._ball: arb | None = None

    def bisect(self) -> None:
        poll()
        middle = (self.lower + self.upper) / 2
        if (self.minimal(middle) > 0) == self._rising:
            self.upper = middle
        else:
            self.lower = middle

    def enclose(self, bits: int) -> arb:
        """A ball around it with this relative accuracy, by the interval Newton method."""
        ball, slack = self._ball, 64 + self.minimal.height_bits()
        while ball is None or ball.rel_accuracy_bits() < bits:
            poll()
            known = 0 if ball is None else max(0, ball.rel_accuracy_bits())
            with ctx.workprec(2 * known + slack):
                if ball is not None:
                    curve, middle = arb_poly(self.minimal), ball.mid()
                    step = middle - curve(middle) / curve.derivative()(ball)
                    if step.is_finite() and 2 * step.rad() < ball.rad():
                        ball = step
                        continue
                for _ in range(slack // 16):
                    self.bisect()
                ball = arb(self.lower).union(arb(self.upper))
                slack += slack // 4
        self._ball = ball
        return ball

    def _compare(self, other: Number) -> int:
        if not isinstance(other, Root):
            if self.lower < other < self.upper:
                return -1 if (self.minimal(other) > 0) == self._rising else 1
            return 1 if other <= self.lower else -1
        if self.minimal == other.minimal:
            return (self.index > other.index) - (self.index < other.index)
        while self.lower < other.upper and other.lower < self.upper:
            max(self, other, key=lambda each: each.upper - each.lower).bisect()
        return 1 if self.lower >= other.upper else -1

    def __lt__(self, other: Number) -> bool:
        return self._compare(other) < 0

    def __le__(self, other: Number) -> bool:
        return self._compare(other) <= 0

    def __gt__(self, other: Number) -> bool:
        return self._compare(other) > 0

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Root) and self.index == other.index and self.minimal == other.minimal
        )

    def __hash__(self) -> int:
        return hash((self.minimal[0], self.index))

    def floor(self) -> fmpz:
        while (whole := self.lower.floor()) + 1 < self.upper:
            self.bisect()
        return whole

    def ceil(self) -> fmpz:
        return self.floor() + 1


Number: TypeAlias = fmpq | Root


def univariate(polynomial: Any, place: int) -> fmpq_poly:
    """A multivariate polynomial in which only the variable at this place occurs."""
    coefficients = [fmpq(0)] * (polynomial.total_degree() + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[place]] = coefficient
    return fmpq_poly(coefficients)


def _primitive(polynomial: fmpz_poly) -> fmpz_poly:
    content = polynomial.content()
    return polynomial // (content if polynomial.leading_coefficient() > 0 else -content)


def real_roots(polynomial: fmpz_poly, effort: Effort) -> list[Number]:
    """The distinct real roots of a polynomial that is not zero, in ascending order."""
    degree = polynomial.degree()
    factors: list[list[fmpz]] = [polynomial.coeffs()] if degree == 1 else []
    if degree > 1:
        cost = degree**2 * (degree + polynomial.height_bits())
        factors = effort.call(cost, lambda: [each.coeffs() for each, _ in polynomial.factor()[1]])
    roots: list[Number] = []
    for coefficients in factors:
        if len(coefficients) == 2:
            roots.append(fmpq(-coefficients[0], coefficients[1]))
        else:
            minimal = _primitive(fmpz_poly(coefficients))
            intervals = enumerate(isolate(minimal, effort), start=1)
            roots += [Root(minimal, index, *ends) for index, ends in intervals]
    return sorted(roots) if len(factors) > 1 else roots


def between(lower: Number | None, upper: Number | None) -> fmpq:
    """A simple rational strictly between two numbers, where None stands for infinity."""
    if (lower is None or lower < _ZERO) and (upper is None or upper > _ZERO):
        return fmpq(0)
    if lower is None or (upper is not None and upper <= _ZERO):
        assert upper is not None
        whole = fmpq(upper.ceil() - 1)
        if lower is None or lower < whole:
            return whole
    else:
        whole = fmpq(lower.floor() + 1)
        if upper is None or whole < upper:
            return whole
    assert upper is not None
    while (low := _inner(lower, True)) >= (high := _inner(upper, False)):
        for each in lower, upper:
            if isinstance(each, Root):
                each.bisect()
    return _simplest(low, high)


def _inner(number: Number, above: bool) -> fmpq:
    if isinstance(number, Root):
        return number.upper if above else number.lower
    return number


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator in an open interval, by continued fractions."""
    wholes = []
    while True:
        whole = low.floor()
        if whole + 1 < high:
            result = fmpq(whole + 1)
            break
        wholes.append(whole)
        if low == whole:
            result = fmpq((1 / (high - whole)).floor() + 1)
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
