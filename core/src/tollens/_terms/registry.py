"""The operators and sort constructors that exist, by theory and name, for pickles to find."""

from __future__ import annotations

from typing import Any, Generic, TypeVar
from weakref import ref

_T = TypeVar("_T")


class Registry(Generic[_T]):
    """It keeps nothing alive."""

    def __init__(self) -> None:
        self._entries: dict[tuple[str | None, str], list[ref[_T]]] = {}

    def add(self, theory: str | None, name: str, thing: _T) -> None:
        entries = self._entries.setdefault((theory, name), [])
        entries.append(ref(thing, entries.remove))

    def named(self, theory: str | None, name: str) -> list[_T]:
        """The latest first, as suits a notebook in which a cell has been run again."""
        alive = [entry() for entry in self._entries.get((theory, name), [])[::-1]]
        return [thing for thing in alive if thing is not None]


OPERATORS: Registry[Any] = Registry()
SORTS: Registry[Any] = Registry()
