"""Turning what went wrong in one layout into a lemma that holds for all lengths.

A character is followed along a chain of links with its position kept as a sum of unknowns. The
premises say only that it stays inside each link, so one lemma covers every layout in which that
chain exists. Christ and Hoenicke (2015) explain array reads by paths in much the same way.
"""

from collections.abc import Iterable

from tollens import Term
from tollens_strings.layout import Layout, Pin
from tollens_strings.sums import ZERO, Coefficients, Sum

_MOST_BOUNDS = 40


def _laps(steps: list[int], start: int, period: int) -> int:
    """How many times the `period` steps before `start` come again from there on."""
    lap, count = steps[start - period : start], 0
    while steps[start : start + period] == lap:
        start, count = start + period, count + 1
    return count


class Premises:
    """Facts that are true in the layout, gathered for one lemma."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._literals: set[int] = set()
        self._bounds: dict[Coefficients, int] = {}  # the tightest constant, in `sum <= 0`
        self._equal: set[tuple[int, int]] = set()

    def hold(self, literals: Iterable[int]) -> None:
        self._literals.update(literals)

    def same(self, left: Term, right: Term) -> None:
        if left is not right and (left.id, right.id) not in self._equal:
            self._equal.add((left.id, right.id))
            self._literals.update(self._layout.egraph.explain(left, right))

    def at_most(self, left: Sum, right: Sum | int) -> None:
        difference = left - right
        if key := difference.coefficients:
            self._bounds[key] = max(difference.constant, self._bounds.get(key, difference.constant))

    def between(self, least: int, number: Sum, most: int) -> None:
        self.at_most(Sum(least), number)
        self.at_most(number, most)

    def fix(self, number: Sum) -> None:
        """It has the value that it has now."""
        value = self._layout.integers.value(number)
        self.between(value, number, value)

    def carry(self, pin: Pin, cell: int, text: Term, margins: tuple[int, int] = (0, 0)) -> Sum:
        """The position in a text, now at this cell, that holds the pin's character.

        With margins, so many characters before and after it come along.
        """
        layout, (before, after) = self._layout, margins
        term, position = pin.text, pin.position
        if not term.is_value or position.coefficients:
            self.at_most(ZERO, position)
            self.at_most(position + 1, layout.constraints.lengths[term])
        steps, done = layout.cells.path(pin.cell, cell), 0
        visits: dict[int, tuple[int, Sum]] = {}
        while done < len(steps):
            layout.context.poll()
            step = steps[done]
            if step in visits:
                # Links that hold the first and last laps of a cycle hold those between them too.
                then, earlier = visits[step]
                if (skipped := _laps(steps, done, done - then) - 1) > 0:
                    position += (position - earlier) * skipped
                    done += (done - then) * skipped
                    visits.clear()
            visits[step] = done, position
            link = layout.links[max(step, ~step)]
            ends = (link.text, link.start), (link.other, link.other_start)
            (near, near_start), (far, far_start) = ends if step >= 0 else ends[::-1]
            self.hold(link.guards)
            self.same(term, near)
            offset = position - near_start
            self.at_most(Sum(before), offset)
            self.at_most(offset + (after + 1), link.count)
            term, position, done = far, far_start + offset, done + 1
        self.same(term, text)
        return position

    def conclude(self, *literals: int) -> None:
        """Add the lemma that the premises imply one of these literals."""
        integers = self._layout.integers
        if len(self._bounds) > _MOST_BOUNDS:
            unknowns = {unknown for key in self._bounds for unknown, _ in key}
            if len(self._bounds) > 4 * len(unknowns):  # each would cost the simplex a row
                self._bounds.clear()
                for unknown in unknowns:
                    self.fix(Sum(0, ((unknown, 1),)))
        bounds = [integers.not_positive(constant, key) for key, constant in self._bounds.items()]
        clause = {-premise for premise in (*self._literals, *bounds)}.union(literals)
        self._layout.context.lemma(sorted(clause - {-integers.true}))
