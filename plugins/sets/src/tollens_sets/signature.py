"""The vocabulary of finite sets, with cvc5's names, and Python's constructors."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from tollens import BOOL, Const, MissingPluginError, Sort, Term
from tollens.plugin import Operator, Signature, SortConstructor, value_term
from tollens_sets import rewrite, values

_Sorts = tuple[Sort, ...]


def _term_for(sort: Sort, thing: object) -> Term | None:
    if not isinstance(thing, set | frozenset):
        return None
    (element,) = sort.args
    # A Python set's own order differs from run to run.
    ordered = sorted(thing, key=lambda each: f"{each.id:20}" if type(each) is Term else repr(each))
    members = [each if isinstance(each, Term) else _element(each, element) for each in ordered]
    if not all(each is not None and each.sort is element for each in members):
        return None
    return UNION(*map(SINGLETON, members)) if members else EMPTY(indices=(sort,))


def _element(value: Any, sort: Sort) -> Term | None:
    """Declared sorts convert nothing, but their values know their sort."""
    if getattr(value, "sort", None) is sort:
        return value_term(value, sort)
    return sort.constructor.convert(sort, value)


SET = SortConstructor(
    "Set",
    theory="sets",
    arity=1,
    values=values.enumerate_values,
    cardinality=values.cardinality,
    show=values.show,
    convert=_term_for,
)


def _sets_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    alike = sorts and sorts[0].constructor is SET and sorts.count(sorts[0]) == len(sorts)
    return sorts[0] if alike else None


def _pair_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return _sets_rank(sorts, indices) if len(sorts) == 2 else None


def _insert_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    fits = len(sorts) > 1 and all(SET(each) is sorts[-1] for each in sorts[:-1])
    return sorts[-1] if fits else None


def _member_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if len(sorts) == 2 and SET(sorts[0]) is sorts[1] else None


def _card_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    try:
        from tollens_lia import INT
    except ImportError:
        raise MissingPluginError("set.card needs the theory lia: install tollens-lia") from None
    return INT if len(sorts) == 1 and sorts[0].constructor is SET else None


def _folding(combine: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda term, *sets: reduce(combine, sets)


EMPTY = Operator(
    "set.empty",
    lambda sorts, indices: indices[0] if not sorts and indices[0].constructor is SET else None,
    theory="sets",
    evaluate=lambda term: frozenset(),
    qualified=True,
)
SINGLETON = Operator(
    "set.singleton",
    lambda sorts, indices: SET(sorts[0]) if len(sorts) == 1 else None,
    theory="sets",
    evaluate=lambda term, element: frozenset([element]),
)
UNION = Operator(
    "set.union",
    _sets_rank,
    theory="sets",
    evaluate=lambda term, first, *rest: first.union(*rest),
    rewrite=lambda term: rewrite.union(term, EMPTY),
    spelling="|",
    associative=True,
)
INTER = Operator(
    "set.inter",
    _sets_rank,
    theory="sets",
    evaluate=_folding(operator.and_),
    rewrite=lambda term: rewrite.intersection(term, EMPTY),
    spelling="&",
    associative=True,
)
MINUS = Operator(
    "set.minus",
    _pair_rank,
    theory="sets",
    evaluate=_folding(operator.sub),
    rewrite=lambda term: rewrite.difference(term, EMPTY),
    spelling="-",
)
MEMBER = Operator(
    "set.member",
    _member_rank,
    theory="sets",
    evaluate=lambda term, element, members: element in members,
    rewrite=lambda term: rewrite.membership(term, EMPTY, SINGLETON),
)
CARD = Operator("set.card", _card_rank, theory="sets", evaluate=lambda term, members: len(members))


def _is_empty(term: Term) -> Term:
    return term == EMPTY(indices=(term.sort,))


def _inclusion(name: str, spelling: str, expand: Callable[[Term, Term], Term]) -> Operator:
    return Operator(
        name,
        lambda sorts, indices: _pair_rank(sorts, indices) and BOOL,
        theory="sets",
        expand=expand,
        spelling=spelling,
    )


_SUBSET = _inclusion("set.subset", "<=", lambda part, whole: _is_empty(part - whole))
_INSERT = Operator(
    "set.insert",
    _insert_rank,
    theory="sets",
    expand=lambda *args: UNION(*map(SINGLETON, args[:-1]), args[-1]),
)
_IS_EMPTY = Operator(
    "set.is_empty",
    lambda sorts, indices: BOOL if len(sorts) == 1 and _sets_rank(sorts, indices) else None,
    theory="sets",
    expand=_is_empty,
)

SIGNATURE = Signature(
    [SET], [EMPTY, SINGLETON, UNION, INTER, MINUS, MEMBER, CARD, _SUBSET, _INSERT, _IS_EMPTY]
)
Signature(  # spellings that only Python has
    [SET],
    [
        _inclusion(">=", ">=", lambda whole, part: part <= whole),
        _inclusion("<", "<", lambda part, whole: (part <= whole) & (part != whole)),
        _inclusion(">", ">", lambda whole, part: part < whole),
    ],
)


def SetSort(element: Sort) -> Sort:
    return SET(element)


def Set(name: str, element: Sort) -> Term:
    """An unknown set."""
    return Const(name, SET(element))


def EmptySet(element: Sort) -> Term:
    return EMPTY(indices=(SET(element),))


def Singleton(element: Term) -> Term:
    return SINGLETON(element)


def Insert(element: object, members: Term) -> Term:
    return _INSERT(element, members)


def Member(element: object, members: object) -> Term:
    """The element is in the set. One of the two may be a Python value."""
    if isinstance(element, Term) and not isinstance(members, Term):
        converted = _term_for(SET(element.sort), members)
        members = members if converted is None else converted
    return MEMBER(element, members)


def Card(members: Term) -> Term:
    """How many elements a set has. It needs tollens-lia."""
    return CARD(members)
