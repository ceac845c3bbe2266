"""Sorts, and the constructors from which they are built. Equal sorts are one object."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cache
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

from tollens._errors import SortError, plural
from tollens._terms.names import quote
from tollens._terms.registry import SORTS

if TYPE_CHECKING:
    from tollens._terms.term import Term

_LARGEST_SORT = 100  # walks over sorts are recursive


class Sort:
    """A type of terms, such as `Bool` or `(Array Int (_ BitVec 8))`."""

    __slots__ = ("_size", "args", "constructor", "indices", "theories", "theory")

    def __init__(
        self, constructor: SortConstructor, args: tuple[Sort, ...], indices: tuple[int, ...]
    ) -> None:
        self.constructor, self.args, self.indices = constructor, args, indices
        self.theory = constructor.theory
        self._size: int = 1 + sum(arg._size for arg in args)
        if self._size > _LARGEST_SORT:
            raise SortError(f"a sort can have at most {_LARGEST_SORT} parts, written out in full")
        names = frozenset([self.theory] if self.theory else [])
        self.theories: frozenset[str] = theory_set(names.union(*(arg.theories for arg in args)))

    @property
    def cardinality(self) -> int | None:
        """How many values it has, or None for infinitely many."""
        return self.constructor.cardinality(self)

    def values(self) -> Iterator[Any]:
        """Its values, each once."""
        return iter(self.constructor.values(self))

    def show(self, value: object) -> str:
        """One of its values in SMT-LIB."""
        return self.constructor.show(self, value)

    def __repr__(self) -> str:
        head = quote(self.constructor.name)
        if self.indices:
            head = f"(_ {head} {' '.join(map(str, self.indices))})"
        return f"({head} {' '.join(map(repr, self.args))})" if self.args else head


@cache
def theory_set(names: frozenset[str]) -> frozenset[str]:
    """One object for equal sets, which the term table then compares by identity."""
    return names


class SortConstructor:
    """A family of sorts. Call it with argument sorts and `indices=` to get one of them.

    Values are hashable Python objects that are `==` exactly when they are the same value.

    - `theory`: the theory that decides equality on these sorts and gives their values.
    - `values(sort)`: yields its values, each once; the first is the default in models.
    - `cardinality(sort)`: how many there are, or None for infinitely many.
    - `show(sort, value)`: the value in SMT-LIB.
    - `check(sort)`: raises SortError for bad indices or arguments.
    - `convert(sort, thing)`: a term of this sort for a Python value or for a term of another
      sort, or None. It is tried when an application is ill-sorted as it stands.
    - `rewrite(term)`: as for an operator, for the `=` and `ite` terms over these sorts.
    - `folds`: whether an operator of this result sort, applied to values, is replaced by its value.
    """

    def __init__(
        self,
        name: str,
        *,
        theory: str | None,
        values: Callable[[Sort], Iterator[Hashable]],
        arity: int = 0,
        indices: int = 0,
        cardinality: Callable[[Sort], int | None] = lambda sort: None,
        show: Callable[[Sort, Any], str] = lambda sort, value: str(value),
        check: Callable[[Sort], None] = lambda sort: None,
        convert: Callable[[Sort, Any], Term | None] = lambda sort, thing: None,
        rewrite: Callable[[Term], Term | None] | None = None,
        folds: bool = False,
    ) -> None:
        self.name, self.theory, self.arity, self.indices = name, theory, arity, indices
        self.values, self.cardinality, self.show = values, cardinality, show
        self.check, self.convert, self.rewrite, self.folds = check, convert, rewrite, folds
        self._sorts: dict[tuple[tuple[Sort, ...], tuple[int, ...]], Sort] = {}
        self._spellings: dict[str, Callable[..., Term]] = {}
        SORTS.add(theory, name, self)

    def __call__(self, *args: Sort, indices: tuple[int, ...] = ()) -> Sort:
        if (sort := self._sorts.get((args, indices))) is not None:
            return sort
        if len(args) != self.arity or not all(isinstance(arg, Sort) for arg in args):
            raise SortError(f"the sort {quote(self.name)} takes {plural(self.arity, 'sort')}")
        if len(indices) != self.indices or not all(type(index) is int for index in indices):
            expected = plural(self.indices, "numeral")
            raise SortError(f"the sort {quote(self.name)} is indexed by {expected}")
        sort = Sort(self, args, indices)
        self.check(sort)
        return self._sorts.setdefault((args, indices), sort)

    def declarations(self) -> list[str]:
        """The SMT-LIB commands that a script needs before it can use these sorts."""
        is_declared = _declared.get((self.name, self.arity)) is self
        return [f"(declare-sort {quote(self.name)} {self.arity})"] if is_declared else []

    def _spell(self, symbol: str, operands: tuple[object, ...]) -> Term:
        """Build the term for a Python operator on a term of this family."""
        if build := self._spellings.get(symbol):
            return build(*operands)
        from tollens._terms.boolean import DISTINCT, EQ

        if symbol in ("==", "!="):
            return (EQ if symbol == "==" else DISTINCT)(*operands)
        raise SortError(f"terms of sort {quote(self.name)} have no Python operator {symbol}")

    def __repr__(self) -> str:
        return f"<sort constructor {self.name}>"


class Element(NamedTuple):
    """A value of a declared sort. Elements with different numbers are different."""

    sort: Sort
    number: int

    def __repr__(self) -> str:
        return f"(as {quote(f'@{self.sort.constructor.name}_{self.number}')} {self.sort})"


_declared: dict[tuple[str, int], SortConstructor] = {}


def declared_constructor(name: str, arity: int) -> SortConstructor:
    constructor = SortConstructor(
        name,
        theory="euf",
        arity=arity,
        values=lambda sort: (Element(sort, number) for number in count()),
    )
    return _declared.setdefault((name, arity), constructor)


def DeclareSort(name: str) -> Sort:
    """An uninterpreted sort. The same name gives the same sort."""
    return declared_constructor(name, 0)()
