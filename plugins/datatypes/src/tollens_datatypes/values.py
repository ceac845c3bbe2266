"""The values of datatypes."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from tollens import Sort
from tollens.plugin import quote

Shape: TypeAlias = Mapping[str, tuple[Sort, ...]]
"""The sorts of each constructor's fields."""

_EXHAUSTED = object()
_interned: WeakValueDictionary[Hashable, DatatypeValue] = WeakValueDictionary()


class DatatypeValue:
    """The name of a `constructor`, and the values of its `fields`.

    Equal values are one object, so that comparing and hashing cost nothing at any depth.
    """

    __slots__ = ("__weakref__", "constructor", "fields", "sort")
    sort: Sort
    constructor: str
    fields: tuple[Any, ...]

    def __new__(cls, sort: Sort, constructor: str, *fields: Hashable) -> DatatypeValue:
        key = sort, constructor, fields
        if (value := _interned.get(key)) is None:
            value = super().__new__(cls)
            value.sort, value.constructor, value.fields = key
            _interned[key] = value
        return value

    def __reduce__(self) -> tuple[Any, ...]:
        from tollens_datatypes.transport import reduce_value

        return reduce_value(self)

    def __repr__(self) -> str:
        pieces: list[str] = []
        stack: list[str | DatatypeValue] = [self]
        while stack:
            if isinstance(item := stack.pop(), str):
                pieces.append(item)
                continue
            pieces.append(item.constructor)
            if item.fields:
                stack.append(")")
                for field in reversed(item.fields):
                    stack += [field if isinstance(field, DatatypeValue) else repr(field), ", "]
                stack[-1] = "("
        return "".join(pieces)


def show(root: DatatypeValue, shapes: Mapping[Sort, Shape]) -> str:
    """A value in SMT-LIB. A constructor of a parametric datatype says which sort it makes."""
    pieces: list[str] = []
    stack: list[str | DatatypeValue] = [root]
    while stack:
        if isinstance(item := stack.pop(), str):
            pieces.append(item)
            continue
        head = quote(item.constructor)
        if item.sort.args:
            head = f"(as {head} {item.sort})"
        pieces.append(f"({head}" if item.fields else head)
        if item.fields:
            stack.append(")")
            sorts = shapes[item.sort][item.constructor]
            for sort, field in zip(reversed(sorts), reversed(item.fields), strict=True):
                stack += [field if sort in shapes else sort.show(field), " "]
    return "".join(pieces)


def enumerate_values(target: Sort, shapes: Mapping[Sort, Shape]) -> Iterator[DatatypeValue]:
    """Every value once, given the shapes of all the datatypes that it can hold.

    The sorts take turns to find one value. Each find queues, for the constructors that can hold
    it, the combinations with what was found before it.
    """
    sources: dict[Sort, deque[Iterator[Any]]] = {sort: deque() for sort in shapes}
    holders: dict[Sort, list[tuple[Sort, str, int]]] = {sort: [] for sort in shapes}
    for sort, shape in shapes.items():
        for name, fields in shape.items():
            if not fields:
                sources[sort].append(iter([DatatypeValue(sort, name)]))
            for place, field in enumerate(fields):
                if field not in sources:
                    sources[field], holders[field] = deque([field.values()]), []
                holders[field].append((sort, name, place))
    found: dict[Sort, list[Any]] = {sort: [] for sort in sources}

    def combine(sort: Sort, name: str, spans: Sequence[slice]) -> Iterator[DatatypeValue]:
        columns = (
            found[field][span] for field, span in zip(shapes[sort][name], spans, strict=True)
        )
        yield from (DatatypeValue(sort, name, *fields) for fields in product(*columns))

    while any(sources.values()):
        for sort, queue in sources.items():
            while queue and (value := next(queue[0], _EXHAUSTED)) is _EXHAUSTED:
                queue.popleft()
            if not queue:
                continue
            newest = len(found[sort])
            found[sort].append(value)
            for holder, name, place in holders[sort]:
                spans = [
                    slice(len(found[field]) - (field is sort and other < place))
                    for other, field in enumerate(shapes[holder][name])
                ]
                spans[place] = slice(newest, newest + 1)
                sources[holder].append(combine(holder, name, spans))
            if sort is target:
                yield found[sort][newest]
