"""Virtual substitution: eliminating a variable in which each factor has degree one or two.

Loos and Weispfenning (1993), and Weispfenning (1997). A set of solutions that is not empty begins
at minus infinity, at a root, or just after a root, so it is enough to try those points.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    EQ,
    FALSE,
    GE,
    GT,
    LE,
    LT,
    NE,
    TRUE,
    Atom,
    Formula,
    Quantified,
    all_of,
    any_of,
    atoms,
    junction,
    leaves,
    mirrored,
    operands,
    quantified,
    transform,
)
from tollens_rcf.polynomial import ONE, ZERO, Polynomial
from tollens_rcf.simplify import factored, in_context


class Root(NamedTuple):
    """`(rational + surd * sqrt(radicand)) / denominator`, which exists where the guard holds."""

    guard: Formula
    rational: Polynomial
    denominator: Polynomial
    surd: int = 0
    radicand: Polynomial = ZERO


class TestPoint(NamedTuple):
    root: Root | None
    """None stands for infinity."""
    shift: int
    """The sign of an infinitesimal that is added, or that of the infinity."""


def exists(bound: Sequence[int], body: Formula, effort: Effort, most_atoms: int) -> Formula:
    """That some values satisfy a body, less each variable that goes within this many atoms."""
    results, pending = [], [body]
    while pending:
        formula = pending.pop()
        if len(cases := operands(formula, False)) != 1:
            pending += reversed(cases)
            continue
        parts = operands(formula, True)
        outside = [part for part in parts if set(part.variables).isdisjoint(bound)]
        inside = junction(
            True, (part for part in parts if not set(part.variables).isdisjoint(bound))
        )
        variables = tuple(variable for variable in bound if variable in inside.variables)
        found = leaves([inside])
        plans = []
        if all(isinstance(leaf, Atom) for leaf in found):
            plans = [(v, plan) for v in variables if (plan := _test_points(v, inside, effort))]
        variable, points = min(plans, key=lambda plan: _weight(plan[1]), default=(0, []))
        if not points or (len(points) > 1 and len(points) * len(found) > most_atoms):
            results.append(all_of(*outside, quantified(variables, inside)))
        else:
            most_atoms -= (len(points) - 1) * len(found)
            for point in reversed(points):
                effort.counts["virtual_substitutions"] += 1
                guard = point.root.guard if point.root else TRUE
                case = transform(inside, partial(_at_point, variable, point, effort), effort)
                pending.append(in_context(all_of(*outside, guard, case), effort))
        if results and results[-1] is TRUE:
            return TRUE
    return in_context(junction(False, results), effort)


def _weight(points: list[TestPoint]) -> int:
    return sum(4 if point.root and point.root.surd else 1 for point in points)


def _test_points(variable: int, formula: Formula, effort: Effort) -> list[TestPoint] | None:
    """Enough points for a variable, or None if its degree is too high."""
    facts, plans = [part for part in operands(formula, True) if isinstance(part, Atom)], []
    nonzero = {ONE, *(fact.polynomial for fact in facts if not fact.relation & EQ)}
    for polynomial, relation in facts:
        # An equation that cannot hold for every value has all the candidates among its roots.
        if relation == EQ and 0 < polynomial.degrees.get(variable, 0) <= 2:
            coefficients = polynomial.coefficients(variable)
            if any(coefficient.primitive in nonzero for coefficient in coefficients):
                roots = _roots(coefficients, effort)
                plans.append([TestPoint(root, 0) for root in roots] or [TestPoint(None, -1)])
    if plans:
        return min(plans, key=_weight)
    sides = {side: {TestPoint(None, -side): None} for side in (1, -1)}
    for polynomial, relation in atoms([formula]):
        if variable not in polynomial.degrees:
            continue
        *_, leading = polynomial.coefficients(variable)
        is_bound = polynomial.degrees[variable] == 1 and not leading.variables
        for factor in polynomial.factors(effort):
            if factor.degrees.get(variable, 0) > 2:
                return None
            for side, points in sides.items():
                before = LT if (leading.leading > 0) == (side > 0) else GT
                if not is_bound or relation == NE or not relation & before:
                    for root in _roots(factor.coefficients(variable), effort):
                        points[TestPoint(root, 0 if relation & EQ else side)] = None
    return min(map(list, sides.values()), key=_weight)


def _roots(coefficients: list[Polynomial], effort: Effort) -> Iterator[Root]:
    c, b, a, *_ = *coefficients, ZERO, ZERO
    if (guard := all_of(factored(a, EQ, effort), factored(b, NE, effort))) is not FALSE:
        yield Root(guard, -c, b)
    if a is not ZERO:
        discriminant = b.times(b, effort) - a.times(c, effort) * 4
        guard = all_of(factored(a, NE, effort), factored(discriminant, GE, effort))
        for surd in (1, -1) if guard is not FALSE else ():
            yield Root(guard, -b, a * 2, surd, discriminant)


def _at_point(variable: int, point: TestPoint, effort: Effort, leaf: Atom | Quantified) -> Formula:
    assert isinstance(leaf, Atom)
    polynomial, relation = leaf
    if variable not in polynomial.degrees:
        return leaf
    if point.root and not point.shift:
        return _at_root(variable, point.root, polynomial, relation, effort)
    # The first term of an expansion that is not zero gives the sign. This builds from the last.
    if point.root:
        derivatives = [polynomial]
        while variable in derivatives[-1].degrees:
            derivatives.append(derivatives[-1].derivative(variable))
        terms = list(enumerate(derivatives))[::-1]
    else:
        terms = list(enumerate(polynomial.coefficients(variable)))

    def holds(term: Polynomial, wanted: int) -> Formula:
        if point.root:
            return _at_root(variable, point.root, term, wanted, effort)
        return factored(term, wanted, effort)

    if relation in (EQ, NE):
        coefficients = polynomial.coefficients(variable)
        return junction(relation == EQ, (factored(c, relation, effort) for c in coefficients))
    result: Formula = TRUE if relation & EQ else FALSE
    for power, term in terms:
        side = mirrored(relation & NE) if point.shift**power < 0 else relation & NE
        if result is TRUE or result is FALSE:
            result = holds(term, side | EQ if result is TRUE else side)
        else:
            result = any_of(holds(term, side), all_of(holds(term, EQ), result))
    return result


def _at_root(
    variable: int, root: Root, polynomial: Polynomial, relation: int, effort: Effort
) -> Formula:
    # The value is (first + second * sqrt(radicand)) / scale.
    *lower, first = polynomial.coefficients(variable)
    second, scale = ZERO, ONE
    for coefficient in reversed(lower):
        scale = scale.times(root.denominator, effort)
        grown = first.times(root.rational, effort) + coefficient.times(scale, effort)
        if root.surd:
            grown += second.times(root.radicand, effort) * root.surd
            second = second.times(root.rational, effort) + first * root.surd
        first = grown
    if len(lower) % 2 and relation not in (EQ, NE):
        first, second = (each.times(root.denominator, effort) for each in (first, second))
    if second is ZERO:
        return factored(first, relation, effort)
    if relation in (GT, GE):
        first, second, relation = -first, -second, mirrored(relation)
    norm = first.times(first, effort) - second.times(second, effort).times(root.radicand, effort)
    test = partial(factored, effort=effort)
    if relation == EQ:
        return all_of(test(first.times(second, effort), LE), test(norm, EQ))
    if relation == NE:
        return any_of(test(first.times(second, effort), GT), test(norm, NE))
    if relation == LE:
        return any_of(
            all_of(test(first, LE), test(norm, GE)), all_of(test(second, LE), test(norm, LE))
        )
    return any_of(
        all_of(test(first, LT), test(norm, GT)),
        all_of(test(second, LE), any_of(test(first, LT), test(norm, LT))),
    )
