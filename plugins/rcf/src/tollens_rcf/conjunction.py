"""Deciding a conjunction: solved equalities, then interval propagation, then coverings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from math import prod
from random import Random
from typing import Any

from tollens_rcf.algebraic import Real, exported
from tollens_rcf.covering import Covering
from tollens_rcf.effort import Effort
from tollens_rcf.formula import EQ, FALSE, TRUE, Atom, Formula, atom, atoms, operands
from tollens_rcf.ordering import order_variables
from tollens_rcf.polynomial import ONE, Polynomial
from tollens_rcf.probing import probe
from tollens_rcf.propagation import refute
from tollens_rcf.roots import Number

_MOST_SUBSTITUTED_TERMS = 300  # the estimated size up to which a variable is solved for


class Conflict(Exception):
    """Constraints that cannot all hold."""

    def __init__(self, origins: int) -> None:
        self.places = [place for place in range(origins.bit_length()) if origins >> place & 1]


class Conjunction:
    """Each method may raise a `Conflict`, with places in the list that was given."""

    def __init__(self, constraints: Sequence[Formula], effort: Effort) -> None:
        self._effort = effort
        self._variables = {variable: None for each in constraints for variable in each.variables}
        self._signs: dict[Polynomial, tuple[int, int]] = {}  # a relation, and its origins
        self._compound: dict[Formula, int] = {}
        self._uses: dict[int, dict[Polynomial, None]] = defaultdict(dict)
        self._equations: list[tuple[tuple[int, int, int], int, Polynomial]] = []
        self._tickets = count()
        self._solved: list[tuple[int, Polynomial]] = []
        for place, constraint in enumerate(constraints):
            for part in operands(constraint, True):
                self._add(part, 1 << place)

    def _add(self, formula: Formula, origins: int) -> None:
        if formula is FALSE:
            raise Conflict(origins)
        if not isinstance(formula, Atom):
            if formula is not TRUE:
                self._compound.setdefault(formula, origins)
            return
        polynomial, relation = formula
        if polynomial in self._signs:
            old, old_origins = self._signs[polynomial]
            if old & relation == old:
                return
            if old & relation != relation:
                relation, origins = old & relation, origins | old_origins
            if not relation:
                raise Conflict(origins)
        self._signs[polynomial] = relation, origins
        for variable in polynomial.variables:
            self._uses[variable][polynomial] = None
        if relation == EQ:
            heappush(self._equations, (polynomial.complexity, next(self._tickets), polynomial))

    def _atoms(self) -> list[tuple[Atom, int]]:
        return [(Atom(p, relation), origins) for p, (relation, origins) in self._signs.items()]

    def simplify(self) -> None:
        self._propagate()
        if self._solve_equalities():
            self._propagate()

    def _propagate(self) -> None:
        if (origins := refute(self._atoms(), self._effort)) is not None:
            self._effort.counts["interval_conflicts"] += 1
            raise Conflict(origins)

    def _solve_equalities(self) -> bool:
        """Eliminate variables that equations define, and reduce by the rest. True if any did."""
        changed = False
        held = {variable for formula in self._compound for variable in formula.variables}
        while self._equations:
            equation = heappop(self._equations)[2]
            if equation not in self._signs:
                continue
            self._effort.spend()
            if pivot := min(self._pivots(equation, held), default=None):
                results = self._eliminate(pivot[1], equation)
            else:
                results = self._reduce(equation)
            origins, changed = self._signs[equation][1], changed or bool(results)
            replaced = [(self._remove(old), new) for old, new in results.items()]
            for (relation, own), new in replaced:
                self._add(atom(new, relation), own | origins)
        return changed

    def _remove(self, polynomial: Polynomial) -> tuple[int, int]:
        for variable in polynomial.variables:
            del self._uses[variable][polynomial]
        return self._signs.pop(polynomial)

    def _eliminate(self, variable: int, equation: Polynomial) -> dict[Polynomial, Polynomial]:
        rest, factor = equation.coefficients(variable)
        definition = rest * (-1 / factor.leading)
        self._solved.append((variable, definition))
        return {
            p: p.substitute(variable, definition, ONE, self._effort) for p in self._uses[variable]
        }

    def _reduce(self, equation: Polynomial) -> dict[Polynomial, Polynomial]:
        """The remainders by an equation that are simpler than their polynomials."""
        results = {}
        for polynomial in self._uses[equation.variables[0]]:
            degrees = polynomial.degrees
            if polynomial is not equation and all(
                degrees.get(v, 0) >= n for v, n in equation.terms[0][0]
            ):
                remainder = polynomial.remainder(equation, self._effort)
                if remainder.complexity < polynomial.complexity and len(remainder.body) <= len(
                    polynomial.body
                ):
                    results[polynomial] = remainder
        return results

    def _pivots(self, equation: Polynomial, held: set[int]) -> Iterator[tuple[int, int]]:
        """The variables that occur only alone in an equation, each with what it costs to use."""
        tangled = {v for m, _ in equation.terms if len(m) > 1 or (m and m[0][1] > 1) for v, _ in m}
        for variable in equation.variables:
            if variable not in tangled and variable not in held:
                degrees = [each.degrees[variable] for each in self._uses[variable]]
                if (len(equation.body) - 1) ** max(degrees) <= _MOST_SUBSTITUTED_TERMS:
                    yield sum(each.total_degree for each in self._uses[variable]), variable

    def solve(
        self, hints: Mapping[int, Number], attempt: int, projects: bool = True
    ) -> dict[int, Real]:
        """Values for all the variables. Each attempt takes them in another order."""
        covering, effort = Covering(self._effort, hints), self._effort
        origins: dict[Formula, int] = {**dict(self._atoms()), **self._compound}
        for component in _components(list(origins)):
            variables = {variable for each in component for variable in each.variables}
            order = order_variables(variables, atoms(component), attempt)
            if projects:
                reason = covering.search(order, component)
            else:
                reason = probe(covering, order, component, Random(attempt))
            if reason is not None:
                effort.counts["covering_conflicts"] += 1
                union = 0
                for place in Conflict(reason.origins).places:
                    union |= origins[component[place]]
                raise Conflict(union)
        values: dict[int, Any] = dict.fromkeys(self._variables, Fraction(0))
        values.update(
            {variable: exported(value) for variable, value in covering.point.values.items()}
        )
        for variable, definition in reversed(self._solved):
            effort.poll()
            values[variable] = sum(
                prod((values[v] ** n for v, n in monomial), start=exported(coefficient))
                for monomial, coefficient in definition.terms
            )
        return values


def _components(formulas: list[Formula]) -> list[list[Formula]]:
    """Groups with no variable in common, the smallest first."""
    uses, groups, seen = defaultdict(list), [], set()
    for formula in formulas:
        for variable in formula.variables:
            uses[variable].append(formula)
    for start in formulas:
        group, stack = [], [start]
        while stack:
            if (formula := stack.pop()) not in seen:
                seen.add(formula)
                group.append(formula)
                for variable in formula.variables:
                    stack += uses.pop(variable, ())
        if group:
            groups.append(group)
    return sorted(groups, key=len)
