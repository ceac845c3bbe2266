"""Polynomials over the rationals in any number of variables, which are integers.

Each is stored in a FLINT ring with just the variables that occur in it, so that thousands of
others cost nothing. Equal polynomials are one object, by which an `Effort` remembers factors,
discriminants and resultants: that is the cache of projections.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cache, cached_property
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from tollens_rcf import subresultants
from tollens_rcf.effort import Effort

Monomial: TypeAlias = tuple[tuple[int, int], ...]
"""Variables in ascending order, each with its exponent."""

_Places: TypeAlias = dict[str | int, str | int]

_MOST_COST_AT_ONCE = 3_000_000  # of a resultant that is left to FLINT
_interned: WeakValueDictionary[tuple[tuple[int, ...], str], Polynomial] = WeakValueDictionary()


@cache
def _ring(size: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", max(size, 1)), "lex")


class Polynomial:
    def __init__(self, variables: tuple[int, ...], body: fmpq_mpoly, degrees: list[int]) -> None:
        self.variables, self.body = variables, body
        self.degrees = dict(zip(variables, degrees, strict=True))
        self.total_degree = int(body.total_degree())
        self.complexity = self.total_degree, len(variables), len(body)
        self._coefficients: dict[int, list[Polynomial]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_powers, (self.variables, self.body.to_dict())

    def __repr__(self) -> str:
        return f"<{self.body} over {self.variables}>"

    @cached_property
    def terms(self) -> list[tuple[Monomial, fmpq]]:
        return [
            (tuple((v, int(e)) for v, e in zip(self.variables, powers, strict=False) if e), factor)
            for powers, factor in self.body.terms()
        ]

    @property
    def leading(self) -> fmpq:
        """The coefficient of the first term: for a constant, its value."""
        return self.body.leading_coefficient()

    @cached_property
    def height(self) -> int:
        return max((each.height_bits() for each in self.body.coeffs()), default=0)

    @cached_property
    def primitive(self) -> Polynomial:
        """The multiple with coprime integer coefficients of which the first is positive."""
        content = fmpq(0)
        for coefficient in self.body.coeffs():
            content = content.gcd(coefficient)
        content = -content if self.leading < 0 else content
        return self if content in (0, 1) else _make(self.variables, self.body / content)

    def _within(self, variables: tuple[int, ...]) -> fmpq_mpoly:
        if variables == self.variables:
            return self.body
        if not self.variables:
            return _ring(len(variables)).constant(self.leading)
        places: _Places = {old: variables.index(v) for old, v in enumerate(self.variables)}
        return self.body.project_to_context(_ring(len(variables)), places)

    def _beside(self, other: Polynomial) -> tuple[tuple[int, ...], fmpq_mpoly, fmpq_mpoly]:
        variables = tuple(sorted({*self.variables, *other.variables}))
        return variables, self._within(variables), other._within(variables)

    def __add__(self, other: Polynomial) -> Polynomial:
        variables, first, second = self._beside(other)
        return _make(variables, first + second)

    def __sub__(self, other: Polynomial) -> Polynomial:
        variables, first, second = self._beside(other)
        return _make(variables, first - second)

    def __mul__(self, other: Polynomial | fmpq | int) -> Polynomial:
        if not isinstance(other, Polynomial):
            return _make(self.variables, self.body * other)
        variables, first, second = self._beside(other)
        return _make(variables, first * second)

    def __floordiv__(self, other: Polynomial) -> Polynomial:
        variables, first, second = self._beside(other)
        return _make(variables, first // second)

    def __neg__(self) -> Polynomial:
        return self * -1

    def times(self, other: Polynomial, effort: Effort) -> Polynomial:
        """The product, where that may be large."""
        return effort.call(30 * len(self.body) * len(other.body), lambda: self * other)

    def remainder(self, divisor: Polynomial, effort: Effort) -> Polynomial:
        variables, first, second = self._beside(divisor)
        cost = (
            30
            * len(first)
            * len(second)
            * math.comb(self.total_degree + len(divisor.variables) - 1, len(divisor.variables))
        )
        return effort.call(cost, lambda: _make(variables, first % second))

    def at(self, values: Mapping[int, fmpq]) -> Polynomial:
        """With values for some of its variables."""
        places: dict[Any, Any] = {self.variables.index(v): value for v, value in values.items()}
        return _make(self.variables, self.body.subs(places))

    def derivative(self, variable: int) -> Polynomial:
        return _make(self.variables, self.body.derivative(self.variables.index(variable)))

    def coefficients(self, variable: int) -> list[Polynomial]:
        """As a polynomial in one variable, the constant first."""
        if variable not in self.degrees:
            return [self]
        if (found := self._coefficients.get(variable)) is None:
            place, rest, found = self.variables.index(variable), self.body, []
            generator = rest.context().gen(place)
            for _ in range(self.degrees[variable] + 1):
                rest, remainder = divmod(rest, generator)
                found.append(_make(self.variables, remainder))
            self._coefficients[variable] = found
        return found

    def substitute(
        self, variable: int, numerator: Polynomial, denominator: Polynomial, effort: Effort
    ) -> Polynomial:
        """Its value at a quotient, times the denominator to the power of its degree."""
        *lower, result = self.coefficients(variable)
        scale = ONE
        for coefficient in reversed(lower):
            scale = scale if denominator is ONE else scale.times(denominator, effort)
            scaled = coefficient if scale is ONE else coefficient.times(scale, effort)
            result = result.times(numerator, effort) + scaled
        return result

    def factors(self, effort: Effort) -> dict[Polynomial, int]:
        """Its irreducible, primitive factors that are not constant, with their multiplicities."""

        def factor() -> dict[Polynomial, int]:
            return {_make(self.variables, f).primitive: int(n) for f, n in self.body.factor()[1]}

        if self.total_degree <= 1:
            return {self.primitive: 1} if self.variables else {}
        if self not in effort.known:
            cost = (
                len(self.body)
                * self.total_degree**2
                * (len(self.variables) + self.height // 16)
                / 4
            )
            effort.known[self] = effort.call(cost, factor)
        found: dict[Polynomial, int] = effort.known[self]
        return found

    def discriminant(self, variable: int, effort: Effort) -> Polynomial:
        """Up to sign."""
        if self.degrees[variable] == 1:
            return ONE
        if (found := effort.known.get((self, variable))) is None:
            effort.counts["discriminants"] += 1
            if (cost := _elimination_cost(self, self, variable)) < _MOST_COST_AT_ONCE:
                place = self.variables.index(variable)
                found = effort.call(
                    cost, lambda: _make(self.variables, self.body.discriminant(place))
                )
            else:
                multiple = self.eliminate(self.derivative(variable), variable, effort)
                found = multiple // self.coefficients(variable)[-1]
            effort.known[self, variable] = found
        return found

    def resultant(self, other: Polynomial, variable: int, effort: Effort) -> Polynomial:
        """As `eliminate`, but remembered."""
        if (found := effort.known.get(key := (frozenset([self, other]), variable))) is None:
            effort.counts["resultants"] += 1
            found = effort.known[key] = self.eliminate(other, variable, effort)
        return found

    def eliminate(self, other: Polynomial, variable: int, effort: Effort) -> Polynomial:
        """The resultant with another polynomial, up to sign. Both have the variable."""
        variables, first, second = self._beside(other)
        if (cost := _elimination_cost(self, other, variable)) < _MOST_COST_AT_ONCE:
            place = variables.index(variable)
            return effort.call(cost, lambda: _make(variables, first.resultant(second, place)))
        rows = (
            [each._within(variables) for each in reversed(polynomial.coefficients(variable))]
            for polynomial in (self, other)
        )
        return _make(variables, subresultants.resultant(next(rows), next(rows), effort))


def _elimination_cost(first: Polynomial, second: Polynomial, variable: int) -> float:
    """A rough count of the operations in a resultant, from a bound on its number of terms."""
    m, n = first.degrees[variable], second.degrees[variable]
    others = {*first.variables, *second.variables} - {variable}
    dense = math.prod(
        n * first.degrees.get(v, 0) + m * second.degrees.get(v, 0) + 1 for v in others
    )
    sparse = math.comb(len(first.body) + n - 1, n) * math.comb(len(second.body) + m - 1, m)
    terms, words = min(dense, sparse), 1 + (n * first.height + m * second.height) // 64
    return terms * math.isqrt(terms) * m * n * min(m, n) * words


def _make(variables: tuple[int, ...], body: fmpq_mpoly) -> Polynomial:
    degrees = [int(degree) for degree in body.degrees()]
    if not variables or min(degrees) <= 0:
        kept = [place for place, degree in enumerate(degrees) if degree > 0]
        variables, degrees = tuple(variables[p] for p in kept), [degrees[p] for p in kept]
        if kept:
            places: _Places = {old: new for new, old in enumerate(kept)}
            body = body.project_to_context(_ring(len(kept)), places)
        else:
            body = _ring(0).constant(body.leading_coefficient())
    key = variables, body.str()
    return _interned.get(key) or _interned.setdefault(key, Polynomial(variables, body, degrees))


def _from_powers(variables: tuple[int, ...], terms: Mapping[tuple[int, ...], Any]) -> Polynomial:
    return _make(variables, _ring(len(variables)).from_dict(terms))


def from_terms(terms: Iterable[tuple[Iterable[tuple[int, int]], fmpq]]) -> Polynomial:
    """The sum of monomials with coefficients. A variable or a monomial may be repeated."""
    terms = list(terms)
    variables = tuple(sorted({variable for monomial, _ in terms for variable, _ in monomial}))
    places = {variable: place for place, variable in enumerate(variables)}
    total: dict[tuple[int, ...], fmpq] = {}
    for monomial, coefficient in terms:
        powers = [0] * max(1, len(variables))
        for variable, exponent in monomial:
            powers[places[variable]] += exponent
        key = tuple(powers)
        total[key] = total[key] + coefficient if key in total else coefficient
    return _from_powers(variables, total)


def from_coefficients(variable: int, coefficients: Iterable[int | fmpz]) -> Polynomial:
    return _from_powers((variable,), {(power,): c for power, c in enumerate(coefficients)})


def constant(value: fmpq | int) -> Polynomial:
    return _make((), _ring(0).constant(value))


def generator(variable: int) -> Polynomial:
    return _make((variable,), _ring(1).gen(0))


ZERO, ONE = constant(0), constant(1)
