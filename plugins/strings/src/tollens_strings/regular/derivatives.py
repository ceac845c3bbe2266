"""Derivatives by whole ranges of characters (Stanford, Veanes and Bjorner, 2021).

A derivative is kept as a union of small alternatives (Antimirov, 1996), so that a search may follow
them one at a time and need not build a deterministic automaton.
"""

from bisect import bisect_right
from itertools import product
from math import prod

from tollens.plugin import poll
from tollens_strings.regular.expressions import (
    CHARACTERS,
    EPSILON,
    NOTHING,
    Kind,
    Regex,
    complement,
    concat,
    intersection,
    loop,
    route,
    union,
)

_MOST_DISTRIBUTED = 32


def moves(regex: Regex) -> tuple[list[int], list[Regex]]:
    """The first code of each range, from 0 upwards, and the derivative by its characters."""
    stack = [regex]
    while regex.moves is None:
        top = stack[-1]
        leading = top.parts
        if top.kind is Kind.ROUTE or (top.kind is Kind.CONCAT and not leading[0].nullable):
            leading = leading[:1]
        if waiting := [part for part in leading if part.moves is None]:
            stack += waiting
            continue
        if top.moves is None:
            top.moves = _moves_from(top, leading)
        stack.pop()
    return regex.moves


def derivative(regex: Regex, code: int) -> Regex:
    starts, targets = regex.moves or moves(regex)
    return targets[bisect_right(starts, code) - 1]


def matches(regex: Regex, text: str) -> bool:
    for letter in text:
        poll()
        regex = derivative(regex, ord(letter))
    return regex.nullable


def _moves_from(regex: Regex, leading: tuple[Regex, ...]) -> tuple[list[int], list[Regex]]:
    if not leading:
        starts = sorted({0, *regex.numbers} - {CHARACTERS})
        return starts, [
            EPSILON if bisect_right(regex.numbers, code) % 2 else NOTHING for code in starts
        ]
    starts = []
    targets: list[Regex] = []
    known: dict[tuple[Regex, ...], Regex] = {}
    for code in sorted({code for part in leading for code in moves(part)[0]}):
        derived = tuple([derivative(part, code) for part in leading])
        if derived not in known:
            known[derived] = _combine(regex, derived)
        if not targets or targets[-1] is not known[derived]:
            starts.append(code)
            targets.append(known[derived])
    return starts, targets


def _combine(regex: Regex, derived: tuple[Regex, ...]) -> Regex:
    """The derivative of an expression, from those of its leading parts."""
    if regex.kind is Kind.UNION:
        return union(derived)
    if regex.kind is Kind.COMPLEMENT:
        return complement(derived[0])
    if regex.kind is Kind.ROUTE:
        return route(derived[0], regex.parts[1])
    if regex.kind is Kind.INTERSECTION:
        if NOTHING in derived:
            return NOTHING
        choices = [each.alternatives for each in derived]
        if prod(map(len, choices)) > _MOST_DISTRIBUTED:
            return intersection(derived)
        return union(map(intersection, product(*choices)))
    if derived[0] is NOTHING:
        return derived[-1]
    if regex.kind is Kind.LOOP:
        least, most = regex.numbers
        rest = loop(regex.parts[0], max(least - 1, 0), most - 1)
    else:
        rest = regex.parts[1]
    return union([*(concat(head, rest) for head in derived[0].alternatives), *derived[1:]])
