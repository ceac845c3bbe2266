"""The names that a script has declared, scope by scope."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tollens._errors import TollensError, nearest
from tollens._languages.vocabulary import Vocabulary
from tollens._terms import boolean
from tollens._terms.names import quote
from tollens._terms.operator import Operator, Value
from tollens._terms.sort import Element, Sort
from tollens._terms.term import Term

SortMaker: TypeAlias = Callable[..., Sort]
"""Called with argument sorts and `indices=`, as a SortConstructor is."""

_CORE_NAMES = frozenset(op.name for op in boolean.SIGNATURE.operators)


class Symbols:
    """A script's own names. They hide a theory's, since its logic may not have that theory."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.declared: dict[str, Term | Operator] = {}
        self.sorts: dict[str, SortMaker] = {}
        self.named: dict[str, Term] = {}
        """Those that come from `:named`."""
        self.unknowns: dict[str, Term | Operator] = {}
        """Those that a model must list."""
        self.plain_sorts: dict[str, Sort] = {}
        """What the names of sorts with no arguments or indices have been found to mean."""
        self._history: list[tuple[str, bool]] = []  # each name, and whether it is a sort's
        self._reads_abstract_values = False

    def declare(
        self, name: str, meaning: Term | Operator, *, named: bool = False, unknown: bool = False
    ) -> None:
        if name in self.declared or name in _CORE_NAMES:
            raise TollensError(f"{quote(name)} is declared already: choose another name")
        self.declared[name] = meaning
        self._history.append((name, False))
        if unknown:
            self.unknowns[name] = meaning
        elif named and isinstance(meaning, Term):
            self.named[name] = meaning

    def declare_sort(self, name: str, maker: SortMaker) -> None:
        if name in self.sorts or name == "Bool":
            raise TollensError(f"the sort {quote(name)} is declared already: choose another name")
        self.sorts[name] = maker
        self.plain_sorts.pop(name, None)
        self._history.append((name, True))

    def mark(self) -> int:
        return len(self._history)

    def restore(self, mark: int) -> None:
        """Forget what has been declared since a mark."""
        while len(self._history) > mark:
            name, is_sort = self._history.pop()
            if is_sort:
                del self.sorts[name]
                self.plain_sorts.pop(name, None)
            else:
                for table in self.declared, self.named, self.unknowns:
                    table.pop(name, None)

    def sort(self, name: str, args: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort:
        maker = self.sorts.get(name) or self.vocabulary.sort(name)
        if maker is None:
            known = [*self.sorts, *self.vocabulary.sorts]
            raise self.vocabulary.absent(name) or TollensError(
                f"unknown sort {quote(name)}" + (nearest(name, known) or ": declare it first")
            )
        sort = maker(*args, indices=indices)
        if not args and not indices:
            self.plain_sorts[name] = sort
        return sort

    @contextmanager
    def abstract_values(self) -> Iterator[None]:
        """Meanwhile, as in `get-value`, a term may name what a model printed: `(as @U_0 U)`."""
        self._reads_abstract_values = True
        try:
            yield
        finally:
            self._reads_abstract_values = False

    def unknown_atom(
        self, name: str, indices: tuple[Any, ...], sort: Sort | None, bound: Iterable[str]
    ) -> Term:
        """A name that nothing declares may yet be a literal."""
        if self._reads_abstract_values and sort and isinstance(next(sort.values()), Element):
            number = name.removeprefix(f"@{sort.constructor.name}_")
            if number != name and number.isdecimal() and len(number) < 20:
                return Value(Element(sort, int(number)), sort)
        if indices:
            term = self.vocabulary.read_literal("indexed", name, indices)
        else:
            term = self.vocabulary.read_literal("symbol", name)
        if term is None:
            raise self.unknown(name, bound)
        return term

    def unknown(self, name: str, bound: Iterable[str]) -> TollensError:
        if error := self.vocabulary.absent(name):
            return error
        known = [*bound, *self.declared, *self.vocabulary.operators, *self.vocabulary.forms]
        catalog = self.vocabulary.catalog
        absent = [
            f"tollens-{each}" for each in self.vocabulary.logic if each not in catalog.theories
        ]
        advice = nearest(name, known) or ": declare it first"
        if absent:
            advice = advice.rstrip("?") + f", or install {' and '.join(absent)} for this logic"
        return TollensError(f"unknown symbol {quote(name):.200}{advice}")
