"""A sample point with algebraic coordinates: exact signs at it, and real roots above it.

Coordinates are pushed and popped, and what is known is kept with the last one that it depends on.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from flint import fmpq

from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import Polynomial, from_terms
from tollens_rcf.roots import Number, Root, between, real_roots, univariate
from tollens_rcf.signs import exact_sign, norm, sign_of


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

    def known(self, variables: Iterable[int]) -> dict[Any, Any]:
        """The cache that lasts as long as these variables keep their values."""
        return self._known[max(map(self.levels.__getitem__, variables), default=0)]

    def sign(self, polynomial: Polynomial) -> int:
        """Of a polynomial all of whose variables have values."""
        known = self.known(polynomial.variables)
        if (sign := known.get(polynomial)) is None:
            self.effort.spend(1 + len(polynomial.body) // 50)
            values: list[Any] = [self.values[variable] for variable in polynomial.variables]
            if Root in map(type, values):
                sign = self._irrational_sign(polynomial)
            else:
                sign = sign_of(polynomial.body(*values) if values else polynomial.leading)
            known[polynomial] = sign
        return sign

    def _irrational_sign(self, polynomial: Polynomial) -> int:
        last = max(polynomial.variables, key=self.levels.__getitem__)
        others = [variable for variable in polynomial.variables if variable != last]
        if self.values[last] in (self.known(others).get((polynomial, last)) or ()):
            return 0
        return exact_sign(self._specialised(polynomial), self._irrationals(polynomial), self.effort)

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
            if Root in map(type, values):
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
        irrationals = self._irrationals(special, spared=variable)
        candidates = real_roots(norm(special, irrationals, self.effort), self.effort)
        if not (irrationals and candidates):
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

    def _irrationals(self, polynomial: Polynomial, spared: int | None = None) -> dict[int, Root]:
        values = ((v, self.values[v]) for v in polynomial.variables if v != spared)
        return {variable: value for variable, value in values if isinstance(value, Root)}
