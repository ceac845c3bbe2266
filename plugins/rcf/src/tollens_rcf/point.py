"""A sample point with algebraic coordinates: exact signs at it, and real roots above it.

Coordinates are pushed and popped, and what is known is kept with the last coordinate that it
depends on. A sign comes from ball arithmetic. A value is zero if its ball lies within Liouville's
bound, below which no other value of that degree and height can lie (Waldschmidt, "Diophantine
Approximation on Linear Algebraic Groups", section 3.5).
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import Any

from flint import arb, ctx, fmpq, fmpq_poly

from tollens_rcf.algebraic import (
    Algebraic,
    Number,
    between,
    enclose,
    exported,
    imported,
    real_roots,
    univariate,
)
from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import ZERO, Polynomial, from_coefficients, from_terms

_FIRST_PRECISION = 64


class Point:
    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.values: dict[int, Number] = {}
        self.levels: dict[int, int] = {}
        """For each variable, how many coordinates there are up to and including its own."""
        self._stack: list[tuple[int, tuple[Number, int] | None]] = []
        self._known: list[dict[Any, Any]] = [{}]

    @property
    def depth(self) -> int:
        return len(self._stack)

    def push(self, variable: int, value: Number) -> None:
        """Add a coordinate. It hides an earlier one for the same variable, as a binder does."""
        hidden = (self.values[variable], self.levels[variable]) if variable in self.values else None
        self._stack.append((variable, hidden))
        self._known.append({})
        self.values[variable], self.levels[variable] = value, len(self._stack)

    def pop(self) -> None:
        self._known.pop()
        variable, hidden = self._stack.pop()
        if hidden is None:
            del self.values[variable], self.levels[variable]
        else:
            self.values[variable], self.levels[variable] = hidden

    def known(self, variables: Any) -> dict[Any, Any]:
        """The cache that lasts as long as these variables keep their values."""
        return self._known[max(map(self.levels.__getitem__, variables), default=0)]

    def value(self, polynomial: Polynomial) -> Number:
        total: Any = 0
        for monomial, coefficient in self._specialised(polynomial).terms:
            self.effort.poll()
            powers = (exported(self.values[variable]) ** power for variable, power in monomial)
            total += math.prod(powers, start=exported(coefficient))  # type: ignore[type-var]
        return imported(total)

    def sign(self, polynomial: Polynomial) -> int:
        """Of a polynomial all of whose variables have values."""
        known = self.known(polynomial.variables)
        if (sign := known.get(polynomial)) is None:
            self.effort.spend(1 + len(polynomial.body) // 50)
            values: list[Any] = [self.values[variable] for variable in polynomial.variables]
            if Algebraic in map(type, values):
                sign = self._irrational_sign(polynomial)
            else:
                sign = _sign(polynomial.body(*values) if values else polynomial.leading)
            known[polynomial] = sign
        return sign

    def _irrational_sign(self, polynomial: Polynomial) -> int:
        last = max(polynomial.variables, key=self.levels.__getitem__)
        others = [variable for variable in polynomial.variables if variable != last]
        if self.values[last] in (self.known(others).get((polynomial, last)) or ()):
            return 0
        return _exact_sign(self._specialised(polynomial), self.values, self.effort)

    def _specialised(self, polynomial: Polynomial, spared: int | None = None) -> Polynomial:
        """With the rational coordinates put in."""
        rationals = {
            variable: value
            for variable in polynomial.variables
            if variable != spared and isinstance(value := self.values[variable], fmpq)
        }
        return polynomial.at(rationals) if rationals else polynomial

    def roots(self, polynomial: Polynomial, variable: int) -> list[Number] | None:
        """The real roots in one variable, ascending, or None if it vanishes for every value."""
        others = [each for each in polynomial.variables if each != variable]
        known, key = self.known(others), (polynomial, variable)
        if key not in known:
            self.effort.spend(2 + len(polynomial.body) // 20)
            values: list[Any] = [self.values[each] for each in others]
            if Algebraic in map(type, values):
                known[key] = self._irrational_roots(polynomial, variable)
            else:
                place = polynomial.variables.index(variable)
                places = [each for each in range(len(others) + 1) if each != place]
                rest = polynomial.body.subs(dict(zip(places, values, strict=True)))
                known[key] = (
                    real_roots(univariate(rest, place).numer(), self.effort) if rest else None
                )
        roots: list[Number] | None = known[key]
        return roots

    def _irrational_roots(self, polynomial: Polynomial, variable: int) -> list[Number] | None:
        special = self._specialised(polynomial, spared=variable)
        coefficients = special.coefficients(variable)
        degree = len(coefficients) - 1
        while degree >= 0 and not self.sign(coefficients[degree]):
            degree -= 1
        if degree <= 0:
            return None if degree < 0 else []
        special = from_terms(t for t in special.terms if dict(t[0]).get(variable, 0) <= degree)
        candidates = real_roots(self._norm(special, variable).numer(), self.effort)
        if len(special.variables) == 1 or not candidates:
            return candidates

        def sign_at(value: Number) -> int:
            self.push(variable, value)
            try:
                return self.sign(special)
            finally:
                self.pop()

        # A change of sign shows a root, and spares the costly proof that a value is zero.
        gaps = [sign_at(between(*ends)) for ends in pairwise([None, *candidates, None])]
        return [
            candidate
            for candidate, (before, after) in zip(candidates, pairwise(gaps), strict=True)
            if before != after or (degree > 1 and not sign_at(candidate))
        ]

    def _norm(self, polynomial: Polynomial, variable: int) -> fmpq_poly:
        """A polynomial over the rationals, not zero, with every root that this one has here."""
        minimals = {v: self._minimal(v) for v in polynomial.variables if v != variable}
        for minimal in minimals.values():
            polynomial = polynomial.remainder(minimal, self.effort)
        while minimals:
            other, minimal = minimals.popitem()
            # Conjugates of the point can bring in this factor, which would leave nothing.
            while (reduced := polynomial.remainder(minimal, self.effort)) is ZERO:
                polynomial = polynomial // minimal
            polynomial = reduced
            if other in polynomial.degrees:
                polynomial = polynomial.resultant(minimal, other, self.effort)
        return univariate(polynomial.body, 0)

    def _minimal(self, variable: int) -> Polynomial:
        value = self.values[variable]
        assert isinstance(value, Algebraic)
        return from_coefficients(variable, value.coefficients)


def _sign(value: Any) -> int:
    return int(value > 0) - int(value < 0)


def _exact_sign(polynomial: Polynomial, values: dict[int, Number], effort: Effort) -> int:
    """Where every variable has an irrational value."""
    if polynomial is ZERO or not polynomial.variables:
        return _sign(polynomial.leading)
    numbers: dict[int, Any] = {variable: values[variable] for variable in polynomial.variables}
    if len(numbers) == 1:
        (number,) = numbers.values()
        if not univariate(polynomial.body, 0) % fmpq_poly(number._minimal):
            return 0
    integral, bits = polynomial.primitive, _FIRST_PRECISION
    gap = _liouville_bits(integral, numbers)

    def sign_within(bits: int) -> int | None:
        with ctx.workprec(bits):
            balls = {variable: enclose(number, bits) for variable, number in numbers.items()}
            total = arb(0)
            for monomial, coefficient in integral.terms:
                term = arb(coefficient)
                for variable, exponent in monomial:
                    term *= balls[variable] ** exponent
                total += term
            return _sign(total) or (0 if abs(total) < arb(2) ** -gap else None)

    while True:
        effort.spend(2 + len(integral.body) // 4)
        cost = (len(integral.body) + 20) * integral.total_degree * (bits // 64) ** 1.5
        if (sign := effort.call(cost, lambda bits=bits: sign_within(bits))) is not None:  # type: ignore[misc]
            return sign * _sign(polynomial.leading)
        bits *= 4


def _liouville_bits(polynomial: Polynomial, numbers: dict[int, Algebraic]) -> int:
    """A value that is not zero is at least 2 to the minus this. The coefficients are integers."""
    field_degree = math.prod(number._minimal.degree() for number in set(numbers.values()))
    bits = field_degree * (polynomial.height + len(polynomial.body).bit_length())
    for variable, number in numbers.items():
        degree = number._minimal.degree()
        measure = number._minimal.height_bits() + (degree + 1).bit_length()  # bounds Mahler's
        bits += polynomial.degrees[variable] * measure * (field_degree // degree)
    return bits
