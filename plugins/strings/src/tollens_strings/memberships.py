"""Memberships at the layout's lengths: choose the open characters, or say why that cannot be."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

from tollens import Term
from tollens_strings.constraints import Absence, Constraint, Membership
from tollens_strings.languages import Answers, Languages
from tollens_strings.layout import Layout, Pin
from tollens_strings.premises import Premises
from tollens_strings.regular.alphabet import Alphabet
from tollens_strings.regular.crossword import Clue, Crossword, TooHardError
from tollens_strings.regular.expressions import (
    ANY_CHARACTER,
    ANYTHING,
    between,
    intersection,
    loop,
    sequence,
)
from tollens_strings.regular.templates import Template
from tollens_strings.sums import ZERO, Sum

_EFFORT = 300  # dead ends
_MOST_LOOSENED = 10
_MOST_MINIMISED = 12
_OPEN = -1


class _Track(NamedTuple):
    """A run of a text's cells that constraints keep within a language."""

    sources: list[Constraint]
    text: Term
    start: Sum
    size: Sum
    first_cell: int
    clue: Clue


class Memberships:
    """For one layout, which has no clash."""

    def __init__(
        self,
        layout: Layout,
        languages: Languages,
        answers: Answers,
        blame: Callable[[Layout, Membership], None],
    ) -> None:
        self._layout, self._languages, self._answers = layout, languages, answers
        self._blame = blame

    def satisfy(self, memberships: list[Membership], absences: list[Absence]) -> bool:
        """Choose characters for the cells that memberships cover. False after adding lemmas."""
        classes: defaultdict[Term, list[Membership]] = defaultdict(list)
        for membership in memberships:
            classes[self._layout.rows[membership.text].root].append(membership)
        tracks = [self._track(own) for own in classes.values()]
        if failed := [track for track in tracks if not self._fits(track.clue)]:
            for track in failed:
                if not self._languages.refute_length(track.text):
                    self._refute_alone(self._fewest(classes[self._layout.rows[track.text].root]))
            return False
        windows = list(filter(None, map(self._window, absences)))
        return all([self._fill(group) for group in _groups(tracks, windows)])  # noqa: C419

    def _fits(self, clue: Clue) -> bool:
        return Template(clue.symbols).fits(clue.regex)

    def _track(self, memberships: list[Membership]) -> _Track:
        layout, text = self._layout, memberships[0].text
        _, start, length = layout.rows[text]
        regex = intersection(each.regex for each in memberships)
        clue = Clue(layout.cells.symbols(start, length), regex)
        return _Track([*memberships], text, ZERO, layout.constraints.lengths[text], start, clue)

    def _window(self, absence: Absence) -> _Track | None:
        layout, value = self._layout, self._layout.integers.value
        pattern, _, size = layout.rows[absence.pattern]
        if not pattern.is_value or value(absence.first) > value(absence.last):
            return None
        count = absence.last - absence.first + size
        cell = layout.rows[absence.text].start + value(absence.first)
        regex = self._answers.avoiding(pattern.value)
        clue = Clue(layout.cells.symbols(cell, value(count)), regex)
        return _Track([absence], absence.text, absence.first, count, cell, clue)

    def _fewest(self, memberships: list[Membership]) -> _Track:
        """A track that still does not fit, for as few of a class's memberships as will do."""
        for membership in memberships[:_MOST_MINIMISED]:
            others = [each for each in memberships if each is not membership]
            if others and not self._fits(self._track(others).clue):
                memberships = others
        return self._track(memberships)

    def _assume(self, premises: Premises, track: _Track) -> None:
        for source in track.sources:
            premises.hold(source.guards)
            premises.same(source.text, track.text)
            if isinstance(source, Absence):
                premises.same(source.pattern, self._layout.rows[source.pattern].root)

    def _carry_pin(self, premises: Premises, track: _Track, place: int, alphabet: Alphabet) -> Sum:
        """Its position in the track, on the premise that its code stays in the same range."""
        cell = track.first_cell + place
        pin = self._layout.pin_for(cell)
        first, last = alphabet.range_around(track.clue.symbols[place])
        premises.between(first, pin.code, last)
        return premises.carry(pin, cell, track.text) - track.start

    def _refute_alone(self, track: _Track) -> None:
        """Name as few pins as will do, and let the gaps between them vary where that is safe."""
        premises, (symbols, regex) = Premises(self._layout), track.clue
        self._assume(premises, track)
        places, alphabet = self._needed_pins(track.clue), Alphabet([regex])
        positions = [self._carry_pin(premises, track, place, alphabet) for place in places]
        ends = zip([Sum(-1), *positions], [*positions, track.size], strict=True)
        gaps = [after - before - 1 for before, after in ends]
        sizes = [self._layout.integers.value(gap) for gap in gaps]
        pieces = [ANYTHING] * (2 * len(places) + 1)
        pieces[::2] = [loop(ANY_CHARACTER, size, size) for size in sizes]
        pieces[1::2] = [between(symbols[place], symbols[place]) for place in places]
        tries = _MOST_LOOSENED
        for number in dict.fromkeys([len(places), *range(len(places))]):
            gap, size, exact = gaps[number], sizes[number], pieces[2 * number]
            tries -= bool(gap.coefficients)
            for least in dict.fromkeys([0, size]) if gap.coefficients and tries >= 0 else ():
                pieces[2 * number] = loop(ANY_CHARACTER, least)
                if self._answers.seems_empty(intersection([regex, sequence(pieces)])):
                    premises.at_most(Sum(least), gap)
                    break
            else:
                pieces[2 * number] = exact
                premises.fix(gap)
        premises.conclude()
        for source in track.sources:
            if isinstance(source, Membership):
                self._blame(self._layout, source)

    def _needed_pins(self, clue: Clue) -> list[int]:
        """Drop runs of pins, ever shorter ones and the last first, while the clue does not fit."""
        kept = [place for place, symbol in enumerate(clue.symbols) if symbol >= 0]
        run, tries = len(kept), 100
        while run:
            for stop in range(len(kept), 0, -run):
                fewer = kept[: max(stop - run, 0)] + kept[stop:]
                symbols = [_OPEN] * len(clue.symbols)
                for place in fewer:
                    symbols[place] = clue.symbols[place]
                if (tries := tries - 1) < 0:
                    return kept
                if not self._fits(Clue(symbols, clue.regex)):
                    kept = fewer
            run //= 2
        return kept

    def _solve(self, tracks: list[_Track]) -> dict[int, int] | None:
        return Crossword([track.clue for track in tracks]).solve(_EFFORT)

    def _fill(self, tracks: list[_Track]) -> bool:
        try:
            chosen = self._solve(tracks)
        except TooHardError:
            self._leave_to_search(tracks)
            return False
        if chosen is None:
            if not any(self._languages.refute_length(track.text) for track in tracks):
                self._refute_together(self._core(tracks))
            return False
        for symbol, code in chosen.items():
            self._layout.cells.choose(symbol, code)
            self._layout.taken.add(code)
        return True

    def _core(self, tracks: list[_Track]) -> list[_Track]:
        for track in tracks[::-1][:_MOST_MINIMISED]:
            others = [each for each in tracks if each is not track]
            try:
                if others and self._solve(others) is None:
                    tracks = others
            except TooHardError:
                break
        return tracks

    def _refute_together(self, tracks: list[_Track]) -> None:
        """Rule out this one way for the tracks to overlap."""
        premises, alphabet = Premises(self._layout), Alphabet(each.clue.regex for each in tracks)
        firsts: dict[int, Pin] = {}
        for track in tracks:
            self._assume(premises, track)
            premises.fix(track.size)
            for place, symbol in enumerate(track.clue.symbols):
                here = Pin(track.first_cell + place, track.text, track.start + place, ZERO)
                if symbol >= 0:
                    premises.fix(self._carry_pin(premises, track, place, alphabet))
                elif (first := firsts.setdefault(symbol, here)) is not here:
                    premises.fix(premises.carry(first, here.cell, here.text) - track.start)
        premises.conclude()
        for track in tracks:
            for source in track.sources:
                if isinstance(source, Membership):
                    self._blame(self._layout, source)

    def _leave_to_search(self, tracks: list[_Track]) -> None:
        """Make unknowns of the codes in shared cells, about which the search can then learn."""
        integers, constraints = self._layout.integers, self._layout.constraints
        uses = Counter(symbol for track in tracks for symbol in track.clue.symbols if symbol < 0)
        least = min(2, max(uses.values()))
        for track in tracks:
            for place, symbol in enumerate(track.clue.symbols):
                if uses.pop(symbol, 0) >= least:
                    position = track.start + place
                    inside = integers.less(position, constraints.lengths[track.text])
                    constraints.read(
                        (integers.at_most(ZERO, position), inside), track.text, position
                    )
        self._layout.context.wake()


def _groups(tracks: list[_Track], windows: list[_Track]) -> list[list[_Track]]:
    """Each track with all the tracks and windows that open cells tie it to."""
    everything = tracks + windows
    users: defaultdict[int, list[int]] = defaultdict(list)
    for number, track in enumerate(everything):
        for symbol in track.clue.symbols:
            if symbol < 0:
                users[symbol].append(number)
    groups, seen = [], set[int]()
    for first in range(len(tracks)):
        if first not in seen:
            seen.add(first)
            group = [first]
            for number in group:
                for symbol in everything[number].clue.symbols:
                    new = set(users.pop(symbol, ())) - seen
                    seen |= new
                    group += sorted(new)
            groups.append([everything[number] for number in sorted(group)])
    return groups
