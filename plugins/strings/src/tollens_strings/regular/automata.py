"""Questions about a language, answered by exploring as few of its derivatives as will do."""

from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from tollens.plugin import poll
from tollens_strings.regular.derivatives import moves
from tollens_strings.regular.expressions import (
    BY_SHAPE,
    NOTHING,
    Regex,
    complement,
    intersection,
)


def successors(regex: Regex) -> list[Regex]:
    """The alternatives that remain after any one character."""
    found = {each: None for target in moves(regex)[1] for each in target.alternatives}
    found.pop(NOTHING, None)
    return list(found)


def is_empty(regex: Regex, effort: float = inf) -> bool:
    """Whether it has no word. False, too, if so many states do not show it."""
    if regex.inhabited is not None:
        return not regex.inhabited
    seen = {regex}
    queue = [(regex.shortest, 0, regex)]
    while queue:
        poll()
        if len(seen) > effort:
            return False
        for state in successors(heappop(queue)[2]):
            if state.inhabited:
                regex.inhabited = True
                return False
            if state.inhabited is None and state not in seen:
                seen.add(state)
                heappush(queue, (state.shortest, -len(seen), state))
    for state in seen:
        state.inhabited = False
    return True


def states_of(regex: Regex, effort: int) -> list[Regex] | None:
    """The alternatives of all its derivatives, or None if there are more than so many."""
    states = list(regex.alternatives)
    seen = set(states)
    for state in states:
        poll()
        new = [each for each in successors(state) if each not in seen]
        states += new
        seen.update(new)
        if len(states) > effort:
            return None
    return states


def are_equivalent(left: Regex, right: Regex) -> bool:
    pairs = (left, right), (right, left)
    return all(is_empty(intersection([one, complement(other)])) for one, other in pairs)


class Lengths(NamedTuple):
    """The lengths of a language's words: a table, whose entries from `start` on repeat for ever."""

    table: list[bool]
    start: int

    @property
    def period(self) -> int:
        return len(self.table) - self.start

    def has(self, length: int) -> bool:
        if length >= self.start:
            length = self.start + (length - self.start) % self.period
        return self.table[length]


def lengths(regex: Regex, effort: int) -> Lengths | None:
    """By the subset construction, with every character taken as the same. None if too costly."""
    places: dict[frozenset[Regex], int] = {}
    following: dict[Regex, list[Regex]] = {}
    table: list[bool] = []
    states = frozenset(regex.alternatives)
    while states not in places:
        places[states] = len(table)
        table.append(any(state.nullable for state in states))
        for state in sorted(states, key=BY_SHAPE):
            poll()
            if state not in following:
                following[state] = successors(state)
                effort -= 20  # a new state costs far more than another visit
            effort -= 1
            if effort < 0:
                return None
        states = frozenset().union(*map(following.__getitem__, states))
    return Lengths(table, places[states])
