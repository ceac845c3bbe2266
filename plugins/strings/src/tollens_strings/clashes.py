"""Lemmas against layouts in which links join two different characters."""

from itertools import islice

from tollens import Term
from tollens_strings.layout import Layout, Pin
from tollens_strings.premises import Premises
from tollens_strings.sums import Sum

_MOST_LEMMAS = 24
_WIDEST_MARGIN = 12


def refute_clashes(layout: Layout) -> list[Term]:
    """Add lemmas. Returns the strings that the clashes pass through: none if there is no clash."""
    cells = layout.cells
    pairs = {
        (pin.cell, place): (pin, layout.pin_at(pin.cell))
        for place, pin in enumerate(layout.rejected, start=1 << 40)
    }
    runs = [(row.start, row.length) for row in layout.literals] + [(at, 1) for at in layout.reads]
    clashing = (cell for run in runs if (cell := cells.first_clash(*run)) >= 0)
    for cell in islice(clashing, _MOST_LEMMAS):
        layout.context.poll()
        one = _rival(layout, layout.pin_at(cell))
        other = _rival(layout, one)
        pairs[min(one.cell, other.cell), max(one.cell, other.cell)] = one, other
    crossed: dict[Term, None] = {}
    for one, other in pairs.values():
        source, target = sorted((one, other), key=_order)
        _refute(layout, source, target)
        crossed[target.text] = None
        for step in set(cells.path(source.cell, target.cell)):
            crossed[layout.links[max(step, ~step)].other] = None
    return list(crossed)


def _rival(layout: Layout, pin: Pin) -> Pin:
    return layout.pin_at(layout.cells.nearest_pin(pin.cell, layout.integers.value(pin.code)))


def _order(pin: Pin) -> int:
    """A lemma fixes its source's position and not its target's: the longer literal comes last."""
    return 0 if pin.code.coefficients else len(pin.text.value)


def _refute(layout: Layout, source: Pin, target: Pin) -> None:
    integers, premises = layout.integers, Premises(layout)
    if target.code.coefficients:
        position = premises.carry(source, target.cell, target.text)
        premises.fix(position - target.position)
    elif source.code.coefficients:
        position = premises.carry(source, target.cell, target.text)
        text, at = target.text.value, target.position.constant
        first, last = len(text[:at].rstrip(text[at])), len(text) - len(text[at:].lstrip(text[at]))
        _confine(premises, position, first, last - 1, len(text) - 1)
    else:
        _refute_literals(layout, source, target)
        return
    for literal in integers.equal(source.code, target.code):
        premises.conclude(literal)


def _confine(premises: Premises, position: Sum, first: int, last: int, end: int) -> None:
    """For a position that is known to lie from 0 to `end`."""
    if first > 0:
        premises.at_most(Sum(first), position)
    if last < end:
        premises.at_most(position, last)


def _refute_literals(layout: Layout, source: Pin, target: Pin) -> None:
    """Carry a piece of one literal into the other, and rule out every shift up to a match."""
    piece, text = source.text.value, target.text.value
    at, landing = source.position.constant, target.position.constant

    def barren(before: int, after: int) -> tuple[int, int]:
        """The positions around the landing at which the piece does not occur."""
        window, start = piece[at - before : at + after + 1], landing - before
        earlier, later = text.rfind(window, 0, start + len(window)), text.find(window, start)
        return 0 if earlier < 0 else earlier + before + 1, len(
            text
        ) if later < 0 else later + before

    before, after = _margins(layout, source, target)
    widest = barren(before, after)
    while before and barren(before - 1, after) == widest:
        before -= 1
    while after and barren(before, after - 1) == widest:
        after -= 1
    premises = Premises(layout)
    position = premises.carry(source, target.cell, target.text, (before, after))
    _confine(premises, position, widest[0], widest[1] - 1, len(text) - 1)
    premises.conclude()


def _margins(layout: Layout, source: Pin, target: Pin) -> tuple[int, int]:
    """How many cells on either side of the source follow it through the same links."""
    before = after = _WIDEST_MARGIN
    cell = source.cell
    for step in layout.cells.path(source.cell, target.cell):
        left, right, count = layout.offsets[max(step, ~step)]
        near, far = (left, right) if step >= 0 else (right, left)
        before, after = min(before, cell - near), min(after, near + count - 1 - cell)
        cell += far - near
    return before, after
