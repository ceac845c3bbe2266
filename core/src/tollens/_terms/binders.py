"""Quantifiers, as syntax: a plugin claims them and gives them a meaning.

A binder's arguments are its variables, its body, and then its patterns. Its one index is the
number of variables.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from tollens._terms.boolean import BOOL
from tollens._terms.operator import Operator, Variable, core_operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term
from tollens._terms.walk import substitute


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


def _abstract(op: Operator, constants: Term | Iterable[Term], body: Term) -> Term:
    bound = [constants] if isinstance(constants, Term) else list(constants)
    if not bound or not all(isinstance(term, Term) and term.is_constant for term in bound):
        raise TypeError(f"{op.name} binds one or more constants")
    variables = {constant: Variable(str(constant.name), constant.sort) for constant in bound}
    return bind(op, list(variables.values()), substitute(body, variables), ())


def ForAll(constants: Term | Iterable[Term], body: Term) -> Term:
    """The body holds whatever values these constants take."""
    return _abstract(FORALL, constants, body)


def Exists(constants: Term | Iterable[Term], body: Term) -> Term:
    """The body holds for some values of these constants."""
    return _abstract(EXISTS, constants, body)
