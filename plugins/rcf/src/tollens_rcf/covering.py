"""Cylindrical algebraic coverings: a search for a point that learns an interval from each failure.

Ábrahám, Davenport, England and Kremer (2021); with quantifiers as in Kremer and Nalbach (2022), and
closed intervals for strict constraints as in Bär and others (2023). When intervals cover a
variable's line, their projection rules out an interval of the variable before.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from random import Random

from tollens_rcf.cell import Interval, Reason, keep_apart, sign_factors
from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    EQ,
    Atom,
    Formula,
    Junction,
    Quantified,
    atoms,
    evaluate,
    implicant,
    operands,
    relation_of,
)
from tollens_rcf.ordering import order_variables
from tollens_rcf.point import Point
from tollens_rcf.roots import Number, Root, between


class Line:
    """The intervals that are ruled out for one variable."""

    def __init__(self, variable: int, hint: Number | None) -> None:
        self.variable, self._hint = variable, hint
        self._intervals: list[Interval] = []

    def exclude(self, interval: Interval) -> None:
        """Add an interval that holds a new point. They stay in order, with none inside another."""
        kept = [each for each in self._intervals if not _contains(interval, each)]
        place = sum(not _starts_by(interval, each) for each in kept)
        self._intervals = [*kept[:place], interval, *kept[place:]]

    def sample(self, noise: Random | None = None) -> Number | None:
        """A value outside the intervals, as simple as can be; or None, if they cover the line."""
        hint, found = self._hint, list[Number]()
        for left, right in pairwise([None, *self._intervals, None]):
            low, high = left.upper if left else None, right.lower if right else None
            if (left and low is None) or (right and high is None):
                continue
            if low is None or high is None or low < high:
                if (
                    hint is not None
                    and (low is None or low < hint)
                    and (high is None or hint < high)
                ):
                    return hint
                found.append(between(low, high))
            elif low == high and left and right and not (left.closed or right.closed):
                found.append(low)
        if noise:
            noise.shuffle(found)
        return min(found, key=_size, default=None)

    def project(self, point: Point) -> Reason:
        """Why the line stays covered."""
        chain: list[Interval] = []
        for interval in self._intervals:
            while len(chain) > 1 and _meet(chain[-2], interval):
                chain.pop()
            chain.append(interval)
        reason = Reason()
        for interval in chain:
            interval.project(point, reason)
        for left, right in pairwise(chain):
            keep_apart(left.ceiling, right.floor, self.variable, reason, point.effort)
        return reason


def _size(number: Number) -> tuple[int, int]:
    if isinstance(number, Root):
        return number.minimal.degree(), 0
    return 1, number.height_bits()


def _starts_by(first: Interval, second: Interval) -> bool:
    if first.lower is None or second.lower is None:
        return first.lower is None
    return (
        first.closed >= second.closed if first.lower == second.lower else first.lower < second.lower
    )


def _contains(first: Interval, second: Interval) -> bool:
    if not _starts_by(first, second):
        return False
    if first.upper is None or second.upper is None:
        return first.upper is None
    return (
        first.closed >= second.closed if first.upper == second.upper else first.upper > second.upper
    )


def _meet(left: Interval, right: Interval) -> bool:
    if left.upper is None or right.lower is None:
        return True
    return left.closed or right.closed if left.upper == right.lower else left.upper > right.lower


class Covering:
    def __init__(self, effort: Effort, hints: Mapping[int, Number] | None = None) -> None:
        """`hints` are values to try first."""
        self.effort, self.point, self._hints = effort, Point(effort), hints or {}
        self._orders: dict[Formula, list[int]] = {}

    def search(self, variables: Sequence[int], constraints: Sequence[Formula]) -> Reason | None:
        """Extend the point so that the constraints hold; or leave it, and say why it cannot be."""
        return self.cover(variables, self.violations(variables, constraints))

    def violations(
        self, variables: Sequence[int], constraints: Sequence[Formula]
    ) -> Callable[[int], Reason | None]:
        """A test of the constraints that the point's latest variable bears on, for `cover`."""
        position = {variable: place for place, variable in enumerate(variables, start=1)}
        due: list[list[tuple[int, Formula]]] = [[] for _ in range(len(variables) + 1)]
        for index, constraint in sorted(enumerate(constraints), key=lambda c: _cost(c[1])):
            places = {position.get(variable, 0) for variable in constraint.variables} or {0}
            for place in places if isinstance(constraint, Junction) else [max(places)]:
                due[place].append((index, constraint))

        def violation(depth: int) -> Reason | None:
            for index, constraint in due[depth]:
                truths: dict[Formula, bool | None] = {}
                unset = variables[depth:] if isinstance(constraint, Junction) else ()
                if self.evaluate(constraint, truths, unset) is False:
                    reason = self.justify(constraint, truths)
                    reason.origins = 1 << index
                    return reason
            return None

        return violation

    def cover(
        self,
        variables: Sequence[int],
        violation: Callable[[int], Reason | None],
        observe: Callable[[Interval], None] = lambda interval: None,
    ) -> Reason | None:
        """As `search`, where `violation(n)` rejects a point that has the first n variables."""
        point, lines = self.point, list[Line]()
        reason = violation(0)
        while True:
            if reason is None:
                if len(lines) == len(variables):
                    return None
                variable = variables[len(lines)]
                lines.append(Line(variable, self._hints.get(variable)))
            elif lines:
                self.effort.counts["cells"] += 1
                self.effort.spend(3 + len(reason.polynomials) // 4)
                interval = Interval(point, lines[-1].variable, reason)
                observe(interval)
                lines[-1].exclude(interval)
                point.pop()
            else:
                return reason
            if (value := lines[-1].sample()) is None:
                reason = lines.pop().project(point)
            else:
                point.push(lines[-1].variable, value)
                reason = violation(len(lines))

    def evaluate(
        self, formula: Formula, truths: dict[Formula, bool | None], unset: Sequence[int] = ()
    ) -> bool | None:
        """Its truth at the point, or None if that depends on variables that are `unset`."""
        if isinstance(formula, Atom) and not unset:
            truths[formula] = self._holds(formula)
            return truths[formula]
        waiting = set(unset)

        def truth(leaf: Atom | Quantified) -> bool | None:
            if not waiting.isdisjoint(leaf.variables):
                return None
            if isinstance(leaf, Atom):
                return self._holds(leaf)
            return self._decide(leaf)[0] == leaf.positive

        return evaluate(formula, truth, truths, self.effort)

    def _holds(self, atom: Atom) -> bool:
        return bool(atom.relation & relation_of(self.point.sign(atom.polynomial)))

    def justify(self, formula: Formula, truths: Mapping[Formula, bool | None]) -> Reason:
        """Why a formula has the truth that `evaluate` has just found."""
        reason = Reason()
        for leaf in implicant(formula, truths):
            if isinstance(leaf, Atom):
                reason.keep(sign_factors(self.point, leaf.polynomial))
                reason.closed &= not (truths[leaf] or leaf.relation & EQ)
            else:
                reason.merge(self._decide(leaf)[1])
                reason.closed &= leaf.positive and not truths[leaf]
        return reason

    def _decide(self, quantified: Quantified) -> tuple[bool, Reason]:
        """Whether the body has a solution above the point, and why."""
        point, body = self.point, quantified.body
        known, key = point.known(quantified.variables), (body, quantified.bound)
        if key not in known:
            if quantified not in self._orders:
                self._orders[quantified] = order_variables(quantified.bound, atoms([body]))
            order = self._orders[quantified]
            reason = self.search(order, operands(body, True))
            if solved := reason is None:
                truths: dict[Formula, bool | None] = {}
                self.evaluate(body, truths)
                reason = self.justify(body, truths)
                for variable in reversed(order):
                    interval, reason = Interval(point, variable, reason), Reason(closed=False)
                    point.pop()
                    interval.project(point, reason)
            known[key] = solved, reason
        result: tuple[bool, Reason] = known[key]
        return result


def _cost(constraint: Formula) -> tuple[int, ...]:
    """Simple constraints are tried first, as their conflicts are the cheapest to project."""
    if isinstance(constraint, Atom):
        return 0, constraint.relation != EQ, *constraint.polynomial.complexity
    return (1 if isinstance(constraint, Junction) else 2,)
