"""The values of array sorts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from itertools import count, islice
from typing import Any

from tollens import Sort

_LONGEST_WALK = 32
_MOST_COUNTED_BITS = 4096  # a sort with more values than that is as good as infinite


class ArrayValue:
    """A map with one `default` element, and `entries` for the indices that hold another.

    A write only notes the change, so that a long chain of them is not copied at each step.
    """

    __iter__ = None  # or Python would iterate by __getitem__, for ever

    def __init__(
        self, sort: Sort, default: Hashable, entries: Mapping[Any, Any] | None = None
    ) -> None:
        self.sort = sort
        self._background = default
        self._cells = dict(entries or {})
        self._older: ArrayValue | None = None

    def write(self, index: Hashable, element: Hashable) -> ArrayValue:
        """A copy with one element changed."""
        written = ArrayValue(self.sort, self._background, {index: element})
        written._older = self
        return written

    def __getitem__(self, index: Hashable) -> Any:
        version = self
        for _ in range(_LONGEST_WALK):
            if index in version._cells or version._older is None:
                return version._cells.get(index, self._background)
            version = version._older
        return self._gather().get(index, self._background)

    def _gather(self) -> dict[Any, Any]:
        versions = [self]
        while (older := versions[-1]._older) is not None:
            versions.append(older)
        cells: dict[Any, Any] = {}
        for version in reversed(versions):
            cells.update(version._cells)
        self._cells, self._older = cells, None
        return cells

    @cached_property
    def _canonical(self) -> tuple[Any, dict[Any, Any]]:
        """Over few indices, the default is the commonest element, so that equal maps look alike."""
        default, cells = self._background, self._gather()
        size = self.sort.args[0].cardinality
        if size is not None and size <= 2 * len(cells):
            cells = {index: cells.get(index, default) for index in self.sort.args[0].values()}
            default = Counter(cells.values()).most_common(1)[0][0]
        return default, {index: element for index, element in cells.items() if element != default}

    @property
    def default(self) -> Any:
        return self._canonical[0]

    @property
    def entries(self) -> Mapping[Any, Any]:
        return self._canonical[1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ArrayValue) and self._canonical == other._canonical

    def __hash__(self) -> int:
        return hash((self.default, frozenset(self.entries.items())))

    def __repr__(self) -> str:
        return f"ArrayValue({self.entries!r}, default={self.default!r})"


def cardinality(sort: Sort) -> int | None:
    indices, elements = (arg.cardinality for arg in sort.args)
    if elements == 1:
        return 1
    if indices is None or elements is None or indices * elements.bit_length() > _MOST_COUNTED_BITS:
        return None
    return int(elements**indices)


def enumerate_values(sort: Sort) -> Iterator[ArrayValue]:
    """Counts, with the indices as places and the elements as digits."""
    index_sort, element_sort = sort.args
    base, total = element_sort.cardinality, sort.cardinality
    if base is None:
        yield from (ArrayValue(sort, element) for element in element_sort.values())
        return
    for number in count() if total is None else range(total):
        digits = list(islice(element_sort.values(), min(base, number + 1)))
        cells, rest = {}, number
        for index in index_sort.values():
            if not rest:
                break
            rest, digit = divmod(rest, base)
            cells[index] = digits[digit]
        yield ArrayValue(sort, digits[0], cells)


def show(sort: Sort, value: ArrayValue) -> str:
    index, element = sort.args
    writes = [f" {index.show(at)} {element.show(held)})" for at, held in value.entries.items()]
    base = f"((as const {sort}) {element.show(value.default)})"
    return "(store " * len(writes) + base + "".join(writes)
