"""Venn diagrams. A term's truth table, over the unknown sets beneath it, is the bits of an int."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import reduce

from tollens import Term
from tollens_sets.signature import EMPTY, INTER, MINUS, SINGLETON, UNION

_MOST_UNKNOWN_SETS = 20
_MOST_REGIONS = 2048


class TooLarge(Exception):
    """The argument is the reason for `unknown`."""


def _parts(term: Term) -> tuple[Term, ...]:
    return term.args if term.op in (UNION, INTER, MINUS) else ()


def connected(sets: Sequence[Term], equations: Iterable[tuple[Term, Term]]) -> list[set[Term]]:
    """The groups of sets that operators and equations link."""
    groups = {term: {term} for term in sets}
    links = [(term, part) for term in sets for part in _parts(term)]
    for left, right in [*links, *equations]:
        smaller, larger = sorted([groups[left], groups[right]], key=len)
        if smaller is not larger:
            larger |= smaller
            groups.update(dict.fromkeys(smaller, larger))
    return list({id(group): group for group in groups.values()}.values())


class Diagram:
    """The regions that the observed terms tell apart, for elements that are in no singleton."""

    def __init__(self, group: set[Term], observed: list[Term], poll: Callable[[], None]) -> None:
        terms = sorted(group, key=lambda term: term.id)
        leaves = [t for t in terms if not _parts(t) and t.op not in (EMPTY, SINGLETON)]
        if len(leaves) > _MOST_UNKNOWN_SETS:
            raise TooLarge(f"set.card links more than {_MOST_UNKNOWN_SETS} unknown sets")
        tables: dict[Term, int] = {}
        for place, leaf in enumerate(leaves):
            rows = 1 << place
            tables = {term: table | table << rows for term, table in tables.items()}
            tables[leaf] = ((1 << rows) - 1) << rows
        for term in terms:
            poll()
            parts = [tables[part] for part in _parts(term)]
            if term.op is MINUS:
                tables[term] = parts[0] & ~parts[1]
            elif parts:
                tables[term] = reduce(operator.or_ if term.op is UNION else operator.and_, parts)
            else:
                tables.setdefault(term, 0)
        regions = [reduce(operator.or_, (tables[term] for term in observed))]
        for term in observed:
            poll()
            table = tables[term]
            regions = [part for each in regions for part in (each & table, each & ~table) if part]
            if len(regions) > _MOST_REGIONS:
                raise TooLarge(f"set.card needs more than {_MOST_REGIONS} Venn regions")
        self.regions = [(region & -region).bit_length() - 1 for region in regions]
        """One row of the truth tables for each."""
        self._places = {
            term: [place for place, row in enumerate(self.regions) if table >> row & 1]
            for term, table in tables.items()
        }

    def __contains__(self, term: Term) -> bool:
        return term in self._places

    def within(self, term: Term) -> list[int]:
        """The places, in `regions`, of those that make up a set."""
        return self._places[term]
