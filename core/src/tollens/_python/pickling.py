"""Pickling terms, sorts and functions, so that loading gives the one hash-consed object.

A term is a flat list of rows, arguments first, so its depth costs no stack. Operators and sorts
are stored by theory and name, and are looked up again among the loader's plugins. Pickles name
the `load_` functions, which therefore keep their place for good; each checks the format first.
"""

from collections.abc import Callable, Iterator
from pickle import PicklingError, UnpicklingError
from typing import Any, TypeAlias
from uuid import uuid4

from tollens._errors import SortError
from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import resolve
from tollens._terms import registry
from tollens._terms.function import Function, is_declared
from tollens._terms.names import FreshName, fresh_name
from tollens._terms.operator import Const, Operator, Value, Variable
from tollens._terms.sort import Sort, SortConstructor, declared_constructor
from tollens._terms.term import Term
from tollens._terms.walk import subterms

FORMAT = 1

_Reduced: TypeAlias = tuple[Callable[..., Any], tuple[Any, ...]]

# A fresh name equals only itself. One that leaves the process gets a token, by which it is known
# when it, or another term with it, comes back.
_tokens: dict[str, str] = {}
_names: dict[str, str] = {}


def reduce(thing: Term | Sort | Operator) -> _Reduced:
    if isinstance(thing, Term):
        return load_term, (FORMAT, _rows(thing))
    if isinstance(thing, Sort):
        family = thing.constructor
        has_recipe = type(family).__reduce__ is not object.__reduce__
        reference = family if has_recipe else (family.theory, family.name)
        return load_sort, (FORMAT, reference, thing.args, thing.indices)
    if not (is_declared(thing) and thing.theory == "euf"):
        raise PicklingError(f"{thing.name} is no declared function: pickle a term that uses it")
    return load_function, (FORMAT, thing.name, thing.rank)


def _rows(root: Term) -> list[tuple[Any, ...]]:
    places: dict[Term, int] = {}
    heads: dict[Operator, object] = {}
    rows: list[tuple[Any, ...]] = []
    for term in subterms([root]):
        places[term] = len(rows)
        if term.is_value:
            rows.append(("value", term.sort, term.value))
        elif term.is_constant or (term.has_variables and not term.args):
            kind = "constant" if term.is_constant else "variable"
            rows.append((kind, term.sort, str(term.name), _token(term.name)))
        else:
            op = term.op
            if op not in heads:
                heads[op] = op if is_declared(op) and op.theory == "euf" else (op.theory, op.name)
            rows.append((heads[op], term.sort, term.indices, *(places[arg] for arg in term.args)))
    return rows


def _token(name: str) -> str | None:
    if not isinstance(name, FreshName):
        return None
    token = _tokens.setdefault(name, uuid4().hex)
    _names[token] = name
    return token


def _name(text: str, token: str | None) -> str:
    if token is None:
        return text
    name = _names.setdefault(token, fresh_name(text.rpartition("!")[0]))
    _tokens[name] = token
    return name


def _check(version: object) -> None:
    if version != FORMAT:
        raise UnpicklingError(
            f"this pickle has format {version}, and this Tollens reads format {FORMAT}: "
            "load it with the version that wrote it, and move it as SMT-LIB text"
        )


def load_term(version: int, rows: list[tuple[Any, ...]]) -> Term:
    _check(version)
    terms: list[Term] = []
    found: dict[tuple[Any, ...], Operator] = {}
    for head, sort, payload, *rest in rows:
        if head == "value":
            terms.append(Value(payload, sort))
        elif head in ("constant", "variable"):
            terms.append((Const if head == "constant" else Variable)(_name(payload, *rest), sort))
        else:
            args = [terms[place] for place in rest]
            key = head, sort, payload, tuple(arg.sort for arg in args)
            if key not in found:
                found[key] = head if isinstance(head, Operator) else _operator(*key)
            terms.append(found[key](*args, indices=payload))
    return terms[-1]


def load_sort(
    version: int,
    family: SortConstructor | tuple[str | None, str],
    args: tuple[Sort, ...],
    indices: tuple[int, ...],
) -> Sort:
    _check(version)
    if isinstance(family, tuple):
        theory, name = family
        if theory == "euf":
            return declared_constructor(name, len(args))(*args)
        found: SortConstructor = next(_candidates(registry.SORTS, theory, name))
        return found(*args, indices=indices)
    return family(*args, indices=indices)


def load_function(version: int, name: str, rank: tuple[Sort, ...]) -> Operator:
    _check(version)
    return Function(name, *rank)


def _operator(
    head: tuple[str | None, str], result: Sort, indices: tuple[Any, ...], sorts: tuple[Sort, ...]
) -> Operator:
    def fits(op: Operator) -> bool:
        if len(indices) != op.indices + op.qualified:
            return False
        if isinstance(op.rank, tuple):
            return op.rank == (*sorts, result)
        try:
            return op.rank(sorts, indices) is result
        except SortError:
            return False

    candidates: Iterator[Operator] = _candidates(registry.OPERATORS, *head)
    return next(filter(fits, candidates))


def _candidates(table: registry.Registry[Any], theory: str | None, name: str) -> Iterator[Any]:
    """What has this name, loading more of the theory as need be. It ends with an error."""
    yield from table.named(theory, name)
    catalog = Catalog()
    if theory is not None:
        if theory not in catalog.theories:
            raise catalog.missing(theory, f"unpickling {name}")
        for code in catalog.theories[theory].signature, catalog.theories[theory].solver:
            resolve(code)
            yield from table.named(theory, name)
    raise UnpicklingError(f"the theory {theory} has no {name} like the one in this pickle")
