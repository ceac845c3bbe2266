"""Quantifiers, as syntax: a plugin claims them and gives them a meaning.

A binder's arguments are its variables, its body, and then its patterns. Its one index is the
number of variables.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from tollens._errors import SortError
from tollens._terms.boolean import BOOL
from tollens._terms.operator import Operator, Variable, core_operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term
from tollens._terms.walk import substitute

_Terms: TypeAlias = Term | Iterable[Term]


def _binder(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if 0 < indices[0] < len(sorts) and sorts[indices[0]] is BOOL else None


FORALL = core_operator("forall", _binder, indices=1)
EXISTS = core_operator("exists", _binder, indices=1)
PATTERN = Operator("pattern", lambda sorts, indices: BOOL if sorts else None, theory=None)


class Binding(NamedTuple):
    variables: tuple[Term, ...]
    body: Term
    patterns: tuple[Term, ...]


def binding(quantifier: Term) -> Binding:
    """The parts of a `forall` or an `exists`."""
    count, args = quantifier.indices[0], quantifier.args
    return Binding(args[:count], args[count], args[count + 1 :])


def bind(op: Operator, variables: Sequence[Term], body: Term, patterns: Iterable[Term]) -> Term:
    return op(*variables, body, *patterns, indices=(len(variables),))


def _abstract(op: Operator, constants: _Terms, body: Term, patterns: Iterable[_Terms]) -> Term:
    bound = _listed(constants)
    if not bound or not all(isinstance(term, Term) and term.is_constant for term in bound):
        raise SortError(f"{op.name} binds one or more constants")
    variables = {constant: Variable(str(constant.name), constant.sort) for constant in bound}
    triggers = [substitute(PATTERN(*_listed(each)), variables) for each in patterns]
    return bind(op, list(variables.values()), substitute(body, variables), triggers)


def _listed(terms: _Terms) -> list[Term]:
    return [terms] if isinstance(terms, Term) else list(terms)


def ForAll(constants: _Terms, body: Term, patterns: Iterable[_Terms] = ()) -> Term:
    """The body holds whatever values these constants take.

    A pattern says which terms make instances. It is a term, or several that must all be matched.
    """
    return _abstract(FORALL, constants, body, patterns)


def Exists(constants: _Terms, body: Term, patterns: Iterable[_Terms] = ()) -> Term:
    """The body holds for some values of these constants. Patterns count where that is false."""
    return _abstract(EXISTS, constants, body, patterns)
