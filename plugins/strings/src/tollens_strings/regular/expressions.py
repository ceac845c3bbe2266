"""Extended regular expressions, hash-consed and simplified as they are built.

Unions and intersections are sets, which is what leaves an expression with finitely many
derivatives (Brzozowski, 1964; Owens, Reppy and Turon, 2009).
"""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from itertools import count
from math import inf
from operator import attrgetter
from typing import Any
from weakref import WeakValueDictionary

from tollens.plugin import poll

CHARACTERS = 0x30000
"""How many the standard has. A character is its code."""


class Kind(Enum):
    EPSILON = auto()
    SET = auto()
    CONCAT = auto()
    LOOP = auto()
    UNION = auto()
    INTERSECTION = auto()
    COMPLEMENT = auto()
    ROUTE = auto()


_LONGEST_MEASURED = 1 << 62  # nested loops would otherwise make numbers of any size
_POSITIVE = Kind.SET, Kind.CONCAT, Kind.LOOP, Kind.UNION


class Regex:
    """No word of it is shorter than `shortest` or longer than `longest`; neither need be attained.

    `numbers` holds a loop's least and most repetitions, or the codes at which a set of characters
    starts and stops, in turn. The last three fields remember what other modules work out.
    """

    __slots__ = (
        *("kind", "parts", "numbers", "serial", "rank", "nullable", "shortest", "longest"),
        *("moves", "inhabited", "sets", "__weakref__"),
    )

    def __init__(self, kind: Kind, parts: tuple[Regex, ...], numbers: tuple[Any, ...]) -> None:
        self.kind, self.parts, self.numbers = kind, parts, numbers
        self.serial: int = next(_serials)
        # Operands are ordered by shape, since age depends on when garbage was last collected.
        self.rank: int = hash((kind._value_, numbers, *[part.rank for part in parts]))
        nullable, shortest, longest = _measure(kind, parts, numbers)
        self.nullable: bool = nullable
        self.shortest: float = min(shortest, _LONGEST_MEASURED)
        self.longest: float = longest if longest <= _LONGEST_MEASURED else inf
        self.moves: tuple[list[int], list[Regex]] | None = None
        self.inhabited: bool | None = None
        if self.nullable or (kind in _POSITIVE and all(part.inhabited for part in parts)):
            self.inhabited = bool(self.nullable or parts or numbers)
        self.sets: set[tuple[int, ...]] | None = None

    @property
    def alternatives(self) -> tuple[Regex, ...]:
        return self.parts if self.kind is Kind.UNION else (self,)


def _measure(
    kind: Kind, parts: tuple[Regex, ...], numbers: tuple[Any, ...]
) -> tuple[bool, float, float]:
    if kind is Kind.CONCAT:
        head, tail = parts
        longest = inf if inf in (head.longest, tail.longest) else head.longest + tail.longest
        return head.nullable and tail.nullable, head.shortest + tail.shortest, longest
    if kind is Kind.LOOP:
        (body,), (least, most) = parts, numbers
        longest = inf if inf in (most, body.longest) else most * body.longest
        return least == 0, least * body.shortest, longest
    if kind is Kind.COMPLEMENT:
        return not parts[0].nullable, int(parts[0].nullable), inf
    if kind is Kind.ROUTE:
        return parts[0] is parts[1], int(parts[0] is not parts[1]), parts[0].longest
    if not parts:
        return (True, 0, 0) if kind is Kind.EPSILON else (False, 1, int(bool(numbers)))
    nullables, shortests, longests = zip(
        *[(part.nullable, part.shortest, part.longest) for part in parts], strict=True
    )
    if kind is Kind.UNION:
        return any(nullables), min(shortests), max(longests)
    return all(nullables), max(shortests), min(longests)


BY_SHAPE = attrgetter("rank")
_serials = count()
_table: WeakValueDictionary[object, Regex] = WeakValueDictionary()


def _make(kind: Kind, parts: tuple[Regex, ...] = (), numbers: tuple[Any, ...] = ()) -> Regex:
    poll()
    # A key that held the parts would keep each expression alive through its own derivatives.
    key = kind._value_, numbers, *[part.serial for part in parts]
    regex = _table.get(key)
    if regex is None:
        regex = _table[key] = Regex(kind, parts, numbers)
    return regex


EPSILON = _make(Kind.EPSILON)
NOTHING = _make(Kind.SET)
ANY_CHARACTER = _make(Kind.SET, (), (0, CHARACTERS))
ANYTHING = _make(Kind.LOOP, (ANY_CHARACTER,), (0, inf))


def between(first: int, last: int) -> Regex:
    return _make(Kind.SET, (), (first, last + 1)) if first <= last else NOTHING


def word(text: str) -> Regex:
    letters = {letter: between(ord(letter), ord(letter)) for letter in dict.fromkeys(text)}
    return sequence([letters[letter] for letter in text])


def concat(head: Regex, tail: Regex) -> Regex:
    if head is NOTHING or tail is NOTHING:
        return NOTHING
    if head is EPSILON:
        return tail
    if tail is EPSILON:
        return head
    if head is ANYTHING and (tail.nullable or (tail.kind is Kind.CONCAT and tail.parts[0] is head)):
        return head if tail.nullable else tail
    if tail is ANYTHING and head.nullable:
        return tail
    return _make(Kind.CONCAT, (head, tail))


def sequence(parts: Iterable[Regex]) -> Regex:
    result = EPSILON
    for part in reversed(list(parts)):
        result = concat(part, result)
    return result


def loop(body: Regex, least: int = 0, most: float = inf) -> Regex:
    if least > most or (body is NOTHING and least > 0):
        return NOTHING
    if most == 0 or body is EPSILON or body is NOTHING:
        return EPSILON
    if (body.kind is Kind.LOOP and body.numbers == (0, inf)) or least == most == 1:
        return body
    return _make(Kind.LOOP, (body,), (0 if body.nullable else least, most))


def complement(regex: Regex) -> Regex:
    if regex is NOTHING or regex is ANYTHING:
        return NOTHING if regex is ANYTHING else ANYTHING
    return regex.parts[0] if regex.kind is Kind.COMPLEMENT else _make(Kind.COMPLEMENT, (regex,))


def route(source: Regex, target: Regex) -> Regex:
    """The words that can lead, one alternative of a derivative at a time, from source to target."""
    states = [state for state in source.alternatives if state is not NOTHING]
    return union(_make(Kind.ROUTE, (state, target)) for state in states)


def union(parts: Iterable[Regex]) -> Regex:
    members = _members(Kind.UNION, parts)
    members.discard(NOTHING)
    if len(members) < 2:
        return members.pop() if members else NOTHING
    return (
        ANYTHING if ANYTHING in members or _has_opposites(members) else _join(Kind.UNION, members)
    )


def intersection(parts: Iterable[Regex]) -> Regex:
    members = _members(Kind.INTERSECTION, parts)
    members.discard(ANYTHING)
    if len(members) < 2:
        return members.pop() if members else ANYTHING
    if EPSILON in members:
        return EPSILON if all(member.nullable for member in members) else NOTHING
    if NOTHING in members or _has_opposites(members):
        return NOTHING
    regex = _join(Kind.INTERSECTION, members)
    return NOTHING if regex.shortest > regex.longest else regex


def _members(kind: Kind, parts: Iterable[Regex]) -> set[Regex]:
    """The operands of a union or an intersection, with the sets of characters made one."""
    members: set[Regex] = set()
    for part in parts:
        if part.kind is kind:
            members.update(part.parts)
        else:
            members.add(part)
    sets = [member for member in members if member.kind is Kind.SET]
    if len(sets) > 1:
        members.difference_update(sets)
        members.add(_covered(sets, 1 if kind is Kind.UNION else len(sets)))
    return members


def _covered(sets: list[Regex], times: int) -> Regex:
    """The characters that are in at least so many of the sets."""
    changes: dict[int, int] = {}
    for each in sets:
        for place, code in enumerate(each.numbers):
            changes[code] = changes.get(code, 0) + (-1 if place % 2 else 1)
    edges: list[int] = []
    depth = 0
    for code in sorted(changes):
        depth += changes[code]
        if (depth >= times) != len(edges) % 2:
            edges.append(code)
    return _make(Kind.SET, (), tuple(edges))


def _has_opposites(members: set[Regex]) -> bool:
    return any(each.kind is Kind.COMPLEMENT and each.parts[0] in members for each in members)


def _join(kind: Kind, members: set[Regex]) -> Regex:
    return _make(kind, tuple(sorted(members, key=BY_SHAPE)))


def containing(text: str) -> Regex:
    return sequence([ANYTHING, word(text), ANYTHING])
