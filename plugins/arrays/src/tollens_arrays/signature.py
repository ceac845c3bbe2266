"""The standard's ArraysEx theory, and constant arrays."""

from typing import Any

from tollens import Const, Sort, Term
from tollens.plugin import Operator, Signature, SortConstructor, value_term
from tollens_arrays import rewrite, values
from tollens_arrays.values import ArrayValue

_Sorts = tuple[Sort, ...]


def _term_for(sort: Sort, thing: object) -> Term | None:
    if not (isinstance(thing, ArrayValue) and thing.sort is sort):
        return None
    index, element = sort.args
    term = CONST(value_term(thing.default, element), indices=(sort,))
    for at, held in thing.entries.items():
        term = STORE(term, value_term(at, index), value_term(held, element))
    return term


ARRAY = SortConstructor(
    "Array",
    theory="arrays",
    arity=2,
    values=values.enumerate_values,
    cardinality=values.cardinality,
    show=values.show,
    convert=_term_for,
)


def _is_array(sorts: _Sorts) -> bool:
    return bool(sorts) and sorts[0].constructor is ARRAY


def _select_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return sorts[0].args[1] if _is_array(sorts) and sorts[1:] == sorts[0].args[:1] else None


def _store_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return sorts[0] if _is_array(sorts) and sorts[1:] == sorts[0].args else None


def _const_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    sort: Sort = indices[0]
    return sort if sort.constructor is ARRAY and sorts == sort.args[1:] else None


SELECT = Operator(
    "select",
    _select_rank,
    theory="arrays",
    evaluate=lambda term, array, index: array[index],
    rewrite=rewrite.select,
    spelling="[]",
)
STORE = Operator(
    "store",
    _store_rank,
    theory="arrays",
    evaluate=lambda term, array, index, element: array.write(index, element),
    rewrite=rewrite.store,
)
CONST = Operator(
    "const",
    _const_rank,
    theory="arrays",
    evaluate=lambda term, element: ArrayValue(term.sort, element),
    qualified=True,
)

SIGNATURE = Signature([ARRAY], [SELECT, STORE, CONST])


def ArraySort(index: Sort, element: Sort) -> Sort:
    return ARRAY(index, element)


def Array(name: str, index: Sort, element: Sort) -> Term:
    """An unknown array."""
    return Const(name, ARRAY(index, element))


def Select(array: Term, index: object) -> Term:
    return SELECT(array, index)


def Store(array: Term, index: object, element: object) -> Term:
    """The array that holds `element` at `index`, and is otherwise like `array`."""
    return STORE(array, index, element)


def ConstArray(sort: Sort, element: object) -> Term:
    """The array of this array sort that holds one element everywhere."""
    return CONST(element, indices=(sort,))
