"""Lemmas against a pattern that occurs where it must not. Disequalities are the simplest case."""

from tollens_strings.constraints import Absence
from tollens_strings.layout import Layout, Pin
from tollens_strings.premises import Premises
from tollens_strings.sums import ZERO, Sum

_MOST_LEMMAS = 24


def occurrences(layout: Layout, absences: list[Absence]) -> list[tuple[Absence, int]]:
    """The constraints that the layout's spelling breaks, each with a position."""
    value, found = layout.integers.value, []
    for absence in absences:
        first, last = value(absence.first), value(absence.last)
        if first <= last:
            layout.context.poll()
            start, pattern = layout.rows[absence.text].start, layout.word(absence.pattern)
            cell = layout.spelling.find(pattern, start + first, start + last + len(pattern))
            if cell >= 0:
                found.append((absence, cell - start))
    return found


def refute_occurrences(layout: Layout, absences: list[Absence]) -> int:
    """Returns how many there were."""
    found = occurrences(layout, absences)
    forced = [each for each in found if _is_forced(layout, *each)]
    for absence, position in forced[:_MOST_LEMMAS]:
        _refute_literal(layout, absence, position)
    if not forced:
        for absence, position in found[:_MOST_LEMMAS]:
            _demand_difference(layout, absence, _generalise(layout, absence, position))
    return len(found)


def _is_forced(layout: Layout, absence: Absence, position: int) -> bool:
    """Whether the pattern is a literal, and pins put each of its characters there."""
    pattern = layout.rows[absence.pattern]
    if not pattern.root.is_value or not pattern.length:
        return False
    return (
        min(layout.cells.symbols(layout.rows[absence.text].start + position, pattern.length)) >= 0
    )


def _refute_literal(layout: Layout, absence: Absence, position: int) -> None:
    premises, pattern = Premises(layout), layout.rows[absence.pattern]
    premises.hold(absence.guards)
    premises.same(absence.pattern, pattern.root)
    start = None
    for offset in range(pattern.length):
        cell = layout.rows[absence.text].start + position + offset
        pin = layout.pin_for(cell)
        landing = premises.carry(pin, cell, absence.text) - offset
        start = start or landing
        premises.fix(pin.code)
        premises.fix(landing - start)
    assert start is not None
    premises.at_most(absence.first, start)
    premises.at_most(start, absence.last)
    premises.conclude()


def _generalise(layout: Layout, absence: Absence, position: int) -> Sum:
    """A sum that now equals the position, and is likely to follow the occurrence as it moves."""
    text, pattern = layout.rows[absence.text], layout.rows[absence.pattern]
    if absence.first.key == absence.last.key or not pattern.length:
        return absence.first
    cell = text.start + position
    origin = Pin(pattern.start, absence.pattern, ZERO, ZERO)
    if layout.cells.symbols(cell, 1)[0] >= 0 and not layout.cells.joins(pattern.start, cell):
        origin = layout.pin_for(cell)
    if layout.cells.joins(origin.cell, cell):
        return Premises(layout).carry(origin, cell, absence.text)
    return absence.last if layout.integers.value(absence.last) == position else Sum(position)


def _demand_difference(layout: Layout, absence: Absence, position: Sum) -> None:
    """Instantiate the constraint at one position: somewhere, the text and the pattern differ."""
    integers, constraints = layout.integers, layout.constraints
    size = constraints.lengths[absence.pattern]
    within = integers.at_most(absence.first, position), integers.at_most(position, absence.last)
    guards = *absence.guards, *within
    if not layout.rows[absence.pattern].length:  # once it has cells, they may well differ unaided
        integers.require(guards, integers.less(ZERO, size))
        return
    short = integers.at_most(size, 1)
    single = layout.context.is_fixed(short) and layout.context.truth(short)
    offset = ZERO if single else integers.natural(integers.fresh())
    integers.require(guards, integers.less(offset, size))
    one = constraints.read(guards, absence.text, position + offset)
    other = constraints.read(guards, absence.pattern, offset)
    integers.require([*guards, integers.at_most(one, other)], integers.less(one, other))
