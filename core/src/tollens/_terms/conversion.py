"""Arguments that do not fit as they stand: what to try in their place, and what to say."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import product
from typing import TYPE_CHECKING, Any

from tollens._errors import SortError, plural
from tollens._terms.sort import Sort
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._terms.operator import Operator

_MOST_MIXED_ARGUMENTS = 4


def convert(thing: object, sort: Sort) -> Term | None:
    """A term of this sort for a term or a Python value, where the sort has one."""
    if isinstance(thing, Term) and thing.sort is sort:
        return thing
    return sort.constructor.convert(sort, thing)


def value_term(value: Hashable, sort: Sort) -> Term:
    """A term that denotes one of a sort's values, in the form that its theory prefers."""
    from tollens._terms.operator import Value

    term = sort.constructor.convert(sort, value)
    return Value(value, sort) if term is None else term


def conversions(
    op: Operator, args: tuple[object, ...], indices: tuple[Any, ...]
) -> Iterator[tuple[object, ...]]:
    """Other readings of the arguments, the likeliest first."""
    if isinstance(op.rank, tuple):
        if len(op.rank) == len(args) + 1:
            yield tuple(map(convert, args, op.rank))
        return
    from tollens._terms.boolean import BOOL

    args = tuple(convert(arg, BOOL) if isinstance(arg, bool) else arg for arg in args)
    yield args
    sorts = [arg.sort for arg in args if isinstance(arg, Term)]
    sorts += [index for index in indices if isinstance(index, Sort)]
    sorts += [inner for sort in sorts for inner in sort.args]
    yield from _readings(args, sorts)
    if plain := [arg for arg in args if not isinstance(arg, Term)]:
        from tollens._python.plain import usual_sorts

        for sort in usual_sorts(plain):
            sorts.append(sort)
            yield from _readings(args, sorts)


def _readings(args: tuple[object, ...], sorts: list[Sort]) -> Iterator[tuple[object, ...]]:
    columns = [[convert(arg, sort) for arg in args] for sort in dict.fromkeys(sorts)]
    for column in columns:
        yield tuple(arg if new is None else new for arg, new in zip(args, column, strict=True))
    if len(args) <= _MOST_MIXED_ARGUMENTS:
        rows = zip(args, *columns, strict=True)
        yield from product(*([each for each in row if isinstance(each, Term)] for row in rows))


def mismatch(op: Operator, args: tuple[object, ...], indices: tuple[Any, ...]) -> SortError:
    if op.qualified and not (indices and isinstance(indices[-1], Sort)):
        return SortError(f"{op.name} needs its sort: write (as {op.name} Sort)")
    if len(indices) != op.indices + op.qualified:
        noun = "index" if op.indices == 1 else "indices"
        return SortError(f"{op.name} takes {op.indices} {noun}, not {len(indices) - op.qualified}")
    shown = [str(arg.sort) if isinstance(arg, Term) else f"Python {arg!r}" for arg in args[:8]]
    given = f"({' '.join(shown)}{' ...' if len(args) > 8 else ''})"
    if isinstance(op.rank, tuple):
        if len(op.rank) != len(args) + 1:
            expected = plural(len(op.rank) - 1, "argument")
            return SortError(f"{op.name} takes {expected}, not {len(args)}")
        expected = " ".join(map(str, op.rank[:-1]))
        return SortError(f"{op.name} takes arguments of sorts ({expected}), not {given}")
    head = f"(_ {op.name} {' '.join(map(str, indices))})" if op.indices else op.name
    return SortError(f"{head} cannot take {plural(len(args), 'argument')} of sorts {given}")
