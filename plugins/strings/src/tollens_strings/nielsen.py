"""Refuting word equations, at every length at once, by Nielsen's transformation (1917).

A side is a str in which codes beyond the alphabet are variables. Splitting on the first symbols
makes a shortest solution shorter, so a system that leads only to dead ends and to systems seen
before has none. That decides quadratic systems, in which no variable occurs more than twice.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from math import gcd
from typing import TypeAlias

from tollens.plugin import poll
from tollens_strings.regular.expressions import CHARACTERS

FIRST_VARIABLE = chr(CHARACTERS)

Equation: TypeAlias = tuple[str, str]
_System: TypeAlias = frozenset[Equation]


def counts_differ(left: str, right: str) -> bool:
    """Whether some letter cannot occur equally often on both sides."""
    surplus = Counter(left)
    surplus.subtract(Counter(right))
    factors = [count for symbol, count in surplus.items() if symbol >= FIRST_VARIABLE and count]
    divisor = gcd(*factors)
    return any(
        all(factor * count > 0 for factor in factors) or count % divisor
        for symbol, count in surplus.items()
        if symbol < FIRST_VARIABLE and count
    )


def has_no_solution(equations: Iterable[Equation], effort: int) -> bool:
    """False, too, if writing so many symbols does not show it."""
    start = _simplified(equations)
    if start is None:
        return True
    seen, queue = {start}, [(0, 0, start)]
    while queue:
        poll()
        system = heappop(queue)[2]
        if not system or effort < 0:
            return False
        for variable, image in _cases(system):
            sides = [
                (one.replace(variable, image), two.replace(variable, image)) for one, two in system
            ]
            size = sum(len(one) + len(two) for one, two in sides)
            effort -= size
            if (child := _simplified(sides)) is not None and child not in seen:
                seen.add(child)
                heappush(queue, (size, len(seen), child))
    return True


def _cases(system: _System) -> Iterator[tuple[str, str]]:
    left, right = min(system, key=lambda sides: (len(sides[0] + sides[1]), sides))
    for variable, other in (left[:1], right[:1]), (right[:1], left[:1]):
        if variable >= FIRST_VARIABLE:
            yield variable, ""
            if other:
                yield variable, other + variable


def _simplified(equations: Iterable[Equation]) -> _System | None:
    """Without common ends, and cut wherever the sides must be equally long. None if unsolvable."""
    system, pending = set(), list(equations)
    while pending:
        left, right = pending.pop()
        for _ in range(2):
            common = _common_prefix(left, right)
            left, right = left[common:][::-1], right[common:][::-1]
            if left and right and max(left[-1], right[-1]) < FIRST_VARIABLE:
                return None
        if counts_differ(left, right):
            return None
        if cut := _balanced_prefix(left, right):
            pending += [(left[:cut], right[:cut]), (left[cut:], right[cut:])]
        elif left or right:
            system.add((min(left, right), max(left, right)))
    return frozenset(system)


def _common_prefix(left: str, right: str) -> int:
    """Its length."""
    for place, (one, other) in enumerate(zip(left, right, strict=False)):
        if one != other:
            return place
    return min(len(left), len(right))


def _balanced_prefix(left: str, right: str) -> int:
    """The length of the shortest proper prefixes that have the same variables, or 0."""
    surplus: dict[str, int] = {}
    for place, pair in enumerate(zip(left, right, strict=False), start=1):
        for symbol, change in zip(pair, (1, -1), strict=True):
            if symbol >= FIRST_VARIABLE and (count := surplus.pop(symbol, 0) + change):
                surplus[symbol] = count
        if not surplus:
            return place if place < max(len(left), len(right)) else 0
    return 0
