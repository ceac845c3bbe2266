"""The values of set sorts, which are frozensets."""

from collections.abc import Iterator
from typing import Any

from tollens import Sort

_MOST_COUNTED_BITS = 4096  # a sort with more values than that is as good as infinite


def cardinality(sort: Sort) -> int | None:
    elements = sort.args[0].cardinality
    return None if elements is None or elements > _MOST_COUNTED_BITS else 1 << elements


def enumerate_values(sort: Sort) -> Iterator[frozenset[Any]]:
    found: list[frozenset[Any]] = [frozenset()]
    yield found[0]
    for element in sort.args[0].values():
        for earlier in found[:]:
            found.append(earlier | {element})
            yield found[-1]


def show(sort: Sort, value: frozenset[Any]) -> str:
    if not value:
        return f"(as set.empty {sort})"
    *others, last = sorted(map(sort.args[0].show, value), key=lambda text: (len(text), text))
    singleton = f"(set.singleton {last})"
    return f"(set.insert {' '.join(others)} {singleton})" if others else singleton
