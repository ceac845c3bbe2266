"""The classes of characters that some expressions cannot tell apart."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from tollens_strings.regular.expressions import CHARACTERS, Kind, Regex

_READABLE = [(ord(first), ord(last)) for first, last in ("az", "AZ", "09", "!~", "  ")]


def _sets_in(regex: Regex) -> set[tuple[int, ...]]:
    if regex.sets is None:
        seen, stack = {regex}, [regex]
        while stack:
            new = set(stack.pop().parts) - seen
            stack += new
            seen |= new
        regex.sets = {part.numbers for part in seen if part.kind is Kind.SET}
    return regex.sets


class Alphabet:
    def __init__(self, regexes: Iterable[Regex]) -> None:
        self._sets = {edges for regex in regexes for edges in _sets_in(regex)}
        self._edges = sorted({0, CHARACTERS}.union(*self._sets))

    def range_around(self, code: int) -> tuple[int, int]:
        """The first and last code of a run that holds this one and lies in one class."""
        place = bisect_right(self._edges, code)
        return self._edges[place - 1], self._edges[place] - 1

    def representatives(self) -> list[int]:
        """A character of each class, as readable as may be, and the most readable first."""
        classes: dict[tuple[int, ...], int] = {}
        for _, code in sorted(_most_readable(*ends) for ends in pairwise(self._edges)):
            classes.setdefault(tuple([bisect_right(edges, code) % 2 for edges in self._sets]), code)
        return list(classes.values())


def _most_readable(first: int, stop: int) -> tuple[int, int]:
    for rank, (low, high) in enumerate(_READABLE):
        if low < stop and first <= high:
            return rank, max(first, low)
    return len(_READABLE), first
