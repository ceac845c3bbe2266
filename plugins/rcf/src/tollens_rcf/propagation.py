"""Interval propagation: cheap refutations, from the ranges of variables and monomials.

Every bound is exact, knows whether it is attained, and has a bit for each constraint behind it.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from tollens_rcf.effort import Effort
from tollens_rcf.formula import EQ, GT, LT, NE, Atom
from tollens_rcf.polynomial import Monomial

_ROUNDS = 5
_MOST_BITS = 128  # bounds that creep towards a limit double their length in each round
_ROOT_SCALE = 1 << 12


class Bound(NamedTuple):
    """An upper bound. The lesser of two is the tighter."""

    value: Any
    closed: bool
    origins: int


class Range(NamedTuple):
    down: Bound
    """The bound on the negative."""
    up: Bound

    def negated(self) -> Range:
        return Range(self.up, self.down)


_NONE, _ZERO = Bound(inf, False, 0), Bound(0, True, 0)
_ALL, _ONE = Range(_NONE, _NONE), Range(Bound(-1, True, 0), Bound(1, True, 0))


class _Empty(Exception):
    """The argument is the origins of a contradiction."""


def _times(first: Bound, second: Bound, origins: int = 0, sign: int = 1) -> Bound:
    origins |= first.origins | second.origins
    if not (first.value and second.value):
        attained = (first.closed and not first.value) or (second.closed and not second.value)
        return Bound(0, attained, origins)
    if first.value is inf or second.value is inf:
        return _NONE
    return Bound(sign * first.value * second.value, first.closed and second.closed, origins)


def _product(first: Range, second: Range) -> Range:
    for one, other in (first, second), (second, first):
        if one.up.value <= 0 and one.down.value > 0:
            return _product(one.negated(), other).negated()
    if first.down.value > 0:
        first, second = second, first
    if second.down.value <= 0:
        signs = first.down.origins | second.down.origins
        return Range(_times(first.down, second.down, sign=-1), _times(first.up, second.up, signs))
    if first.down.value <= 0:
        signs = first.down.origins
        return Range(_times(first.up, second.down, signs), _times(first.up, second.up, signs))
    origins = first.down.origins | first.up.origins | second.down.origins | second.up.origins
    return Range(
        max(_times(first.down, second.up, origins), _times(first.up, second.down, origins)),
        max(_times(first.down, second.down, origins), _times(first.up, second.up, origins)),
    )


def _raised(bound: Bound, exponent: int, origins: int = 0, sign: int = 1) -> Bound:
    if bound.value is inf:
        return _NONE
    return Bound(sign * bound.value**exponent, bound.closed, bound.origins | origins)


def _power(base: Range, exponent: int) -> Range:
    if exponent % 2:
        return Range(_raised(base.down, exponent), _raised(base.up, exponent))
    near, far = sorted(base)
    least = _raised(near, exponent, sign=-1) if near[:2] < (0, True) else _ZERO
    return Range(least, _raised(far, exponent, near.origins))


def _root(bound: Bound, exponent: int) -> Bound:
    """A bound on x from one on x to this power."""
    if bound.value is inf:
        return _NONE
    scale = _ROOT_SCALE * bound.value.denominator
    power = abs(int(bound.value * scale**exponent))
    root = int(fmpz(power).root(exponent))
    exact = root**exponent == power
    root = -root if bound.value < 0 else root + (not exact)
    return Bound(Fraction(root, scale), bound.closed and exact, bound.origins)


def _inverse(positive: Range) -> Range:
    down, up = positive
    low = Bound(0, False, 0) if up.value is inf else Bound(-1 / Fraction(up.value), *up[1:])
    high = Bound(-1 / Fraction(down.value), *down[1:]) if down.value else _NONE
    return Range(low._replace(origins=low.origins | down.origins), high)


def _plain(number: fmpq) -> int | Fraction:
    return int(number.p) if number.q == 1 else Fraction(int(number.p), int(number.q))


class Box:
    def __init__(self) -> None:
        self._bounds: dict[Monomial, Range] = {}
        self._ranges: dict[Monomial, Range] = {(): _ONE}
        self.changed = False

    def range(self, monomial: Monomial) -> Range:
        if (found := self._ranges.get(monomial)) is None:
            if len(monomial) > 1:
                half = len(monomial) // 2
                found = _product(self.range(monomial[:half]), self.range(monomial[half:]))
            elif (exponent := monomial[0][1]) > 1:
                found = _power(self.range(((monomial[0][0], 1),)), exponent)
            else:
                found = _ALL
            if known := self._bounds.get(monomial):
                found = _intersection(found, known)
            self._ranges[monomial] = found
        return found

    def begin_round(self) -> None:
        self._ranges, self.changed = {(): _ONE}, False

    def narrow(self, monomial: Monomial, new: Range) -> bool:
        old = self.range(monomial)
        if not any(n[:2] < o[:2] and _is_short(n.value) for n, o in zip(new, old, strict=True)):
            return False
        self._bounds[monomial] = self._ranges[monomial] = _intersection(old, new)
        self.changed = True
        return True

    def narrow_factors(self, monomial: Monomial) -> None:
        whole = self.range(monomial)
        if len(monomial) == 1:
            variable, exponent = monomial[0]
            down = whole.down if exponent % 2 else whole.up
            self.narrow(((variable, 1),), Range(_root(down, exponent), _root(whole.up, exponent)))
            return
        for place, power in enumerate(monomial):
            rest = self.range(monomial[:place] + monomial[place + 1 :])
            for divisor, dividend in (rest, whole), (rest.negated(), whole.negated()):
                if divisor.down[:2] < (0, True):
                    quotient = _product(dividend, _inverse(divisor))
                    if self.narrow((power,), quotient) and power[1] > 1:
                        self.narrow_factors((power,))

    def require(self, terms: list[tuple[Monomial, Any]], closed: bool, origins: int) -> None:
        """The sum of these terms is at most zero, or below it."""
        total: Any = 0
        strict, unbounded = int(not closed), []
        lows = [self.range(monomial)[coefficient < 0] for monomial, coefficient in terms]
        for place, low in enumerate(lows):
            if low.value is inf:
                unbounded.append(place)
                if len(unbounded) > 1:
                    return
            else:
                total += abs(terms[place][1]) * low.value
                strict += not low.closed
                origins |= low.origins
        if not unbounded and (total, not strict) < (0, True):
            raise _Empty(origins)
        for place in unbounded or range(len(terms)):
            (monomial, coefficient), low = terms[place], lows[place]
            value, loose = total, strict
            if total and abs(coefficient) != 1:
                value = Fraction(total, abs(coefficient))
            if not unbounded:
                value, loose = value - low.value, strict - (not low.closed)
            new = Range(_NONE, Bound(value, not loose, origins))
            narrowed = monomial and self.narrow(monomial, new if coefficient > 0 else new.negated())
            if narrowed and (len(monomial) > 1 or monomial[0][1] > 1):
                self.narrow_factors(monomial)


def _is_short(value: Fraction) -> bool:
    return value.numerator.bit_length() + value.denominator.bit_length() <= _MOST_BITS


def _intersection(first: Range, second: Range) -> Range:
    down, up = min(first.down, second.down), min(first.up, second.up)
    if down.value is inf or up.value is inf:
        return Range(down, up)
    if (down.value + up.value, down.closed and up.closed) < (0, True):
        raise _Empty(down.origins | up.origins)
    return Range(down, up)


def refute(constraints: Sequence[tuple[Atom, int]], effort: Effort) -> int | None:
    """The origins of constraints that contradict each other, if ranges show it."""
    sums = []
    for (polynomial, relation), origins in sorted(constraints, key=lambda c: c[0][0].complexity):
        for side, sign in (GT, 1), (LT, -1):
            if relation != NE and not relation & side:
                terms = [(monomial, sign * _plain(factor)) for monomial, factor in polynomial.terms]
                sums.append((terms, bool(relation & EQ), origins))
    box = Box()
    try:
        for _ in range(_ROUNDS):
            box.begin_round()
            for terms, closed, origins in sums:
                effort.poll()
                effort.spent += 1 + len(terms) // 2  # it is never cut short, as it is linear
                box.require(terms, closed, origins)
            if not box.changed:
                break
    except _Empty as empty:
        return int(empty.args[0])
    return None
