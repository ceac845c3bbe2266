"""Cells around a sample point, and their projection.

McCallum's projection (1998), one level at a time as in Nalbach and others, "Levelwise construction
of a single cylindrical algebraic cell" (2024). It needs some polynomials to keep their order of
vanishing, and not just their sign, and it says nothing about one that vanishes on a whole fibre.
Such a polynomial keeps its sign if its coefficients do, and its order if its partial derivatives
keep their signs, up to the first that is not zero. With that, the projection never fails.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

from tollens_rcf.effort import Effort
from tollens_rcf.point import Point
from tollens_rcf.polynomial import Polynomial
from tollens_rcf.roots import Number


class Reason:
    """What makes a finding at the sample hold on any connected manifold through it."""

    __slots__ = ("closed", "origins", "polynomials")

    def __init__(self, origins: int = 0, closed: bool = True) -> None:
        self.polynomials: dict[Polynomial, bool] = {}
        """Irreducible ones that must keep their sign; where True, their order too."""
        self.origins = origins
        """A bit for each constraint on which the finding rests."""
        self.closed = closed
        """Whether it rests on false strict inequalities alone, and so holds on the boundary too."""

    def keep(self, polynomials: Iterable[Polynomial], order: bool = False) -> None:
        for polynomial in polynomials:
            self.polynomials[polynomial] = order or self.polynomials.get(polynomial, False)

    def merge(self, other: Reason) -> None:
        self.origins |= other.origins
        self.closed &= other.closed
        for polynomial, order in other.polynomials.items():
            self.polynomials[polynomial] = order or self.polynomials.get(polynomial, False)


class Interval:
    """The values of the last coordinate, around the sample's, for which a reason holds.

    It is a section, which is one root, or a sector between two roots. None stands for infinity.
    """

    def __init__(self, point: Point, variable: int, reason: Reason) -> None:
        self.variable = variable
        self.lower: Number | None = None
        self.upper: Number | None = None
        self.floor: Polynomial | None = None
        self.ceiling: Polynomial | None = None
        self._rest = Reason(reason.origins, reason.closed)
        self._below: list[Polynomial] = []
        self._above: list[Polynomial] = []
        value, vanishing = point.values[variable], []
        self.polynomials = self._sort_out(point, reason)
        for polynomial in sorted(
            self.polynomials, key=lambda p: (p.degrees[variable], p.complexity)
        ):
            roots = point.roots(polynomial, variable) or []
            place = bisect_left(roots, value)
            if place < len(roots) and roots[place] == value:
                vanishing.append(polynomial)
                continue
            if place:
                self._below.append(polynomial)
                if self.lower is None or self.lower < roots[place - 1]:
                    self.lower, self.floor = roots[place - 1], polynomial
            if place < len(roots):
                self._above.append(polynomial)
                if self.upper is None or roots[place] < self.upper:
                    self.upper, self.ceiling = roots[place], polynomial
        self._vanishing = vanishing
        if vanishing:
            self.lower = self.upper = value
            self.floor = self.ceiling = vanishing[0]
        self.closed = bool(vanishing) or reason.closed

    def _sort_out(self, point: Point, reason: Reason) -> dict[Polynomial, bool]:
        """The polynomials whose roots matter at this level. The rest are handed down."""
        variable, effort, own = self.variable, point.effort, dict[Polynomial, bool]()
        pending = list(reason.polynomials.items())
        while pending:
            polynomial, order = pending.pop()
            if variable not in polynomial.degrees:
                self._rest.keep([polynomial], order)
            elif point.roots(polynomial, variable) is not None:
                own[polynomial] = order or own.get(polynomial, False)
            else:
                effort.counts["nullifications"] += 1
                for coefficient in polynomial.coefficients(variable):
                    self._rest.keep(sign_factors(point, coefficient))
                for derivative in _order_witnesses(point, polynomial) if order else ():
                    pending += [(factor, False) for factor in sign_factors(point, derivative)]
        return own

    def project(self, point: Point, into: Reason) -> None:
        """Add what keeps this interval, and its reason, as the earlier coordinates move."""
        variable, effort = self.variable, point.effort
        into.merge(self._rest)
        if self._vanishing:
            # One equation defines a section, and the others need only keep their place beside it.
            delineated = [p for p in self._vanishing if p is self.floor or self.polynomials[p]]
            pairs = [(self.floor, polynomial) for polynomial in self.polynomials]
        else:
            delineated = list(self.polynomials)
            pairs = [(self.floor, polynomial) for polynomial in self._below]
            pairs += [
                (self.ceiling, polynomial)
                for polynomial in [*self._above, self.floor]
                if polynomial
            ]
        for polynomial in delineated:
            for coefficient in reversed(polynomial.coefficients(variable)):
                into.keep(sign_factors(point, coefficient))
                if point.sign(coefficient):
                    break
            into.keep(polynomial.discriminant(variable, effort).factors(effort), order=True)
        for first, second in pairs:
            keep_apart(first, second, variable, into, effort)


def keep_apart(
    first: Polynomial | None, second: Polynomial | None, variable: int, into: Reason, effort: Effort
) -> None:
    """Keep the roots of two polynomials from crossing, meeting or parting."""
    if first is not None and second is not None and first is not second:
        into.keep(first.resultant(second, variable, effort).factors(effort), order=True)


def sign_factors(point: Point, polynomial: Polynomial) -> list[Polynomial]:
    """Factors whose signs fix that of a polynomial: all, or one that is zero."""
    factors = list(polynomial.factors(point.effort))
    if len(factors) > 1 and not point.sign(polynomial):
        factors.sort(key=lambda f: (max(map(point.levels.__getitem__, f.variables)), f.complexity))
        return [next(factor for factor in factors if not point.sign(factor))]
    return factors


def _order_witnesses(point: Point, polynomial: Polynomial) -> list[Polynomial]:
    """The partial derivatives below its order at the point, and one of that order that is not 0."""
    vanishing, layer = list[Polynomial](), [polynomial]
    while True:
        layer = list({p.derivative(v).primitive: None for p in layer for v in p.variables})
        if witnesses := [each for each in layer if point.sign(each)]:
            return [*vanishing, min(witnesses, key=lambda each: each.complexity)]
        vanishing += layer
