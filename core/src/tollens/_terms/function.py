"""Declared functions, which a model gives a table, and defined ones, which are abbreviations."""

from collections.abc import Sequence
from weakref import WeakValueDictionary

from tollens._terms.operator import Operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term
from tollens._terms.walk import substitute

_declared: WeakValueDictionary[tuple[str, tuple[Sort, ...]], Operator] = WeakValueDictionary()


def Function(name: str, *rank: Sort) -> Operator:
    """An uninterpreted function, from its argument sorts and then its result sort.

    The same name and sorts give the same function.
    """
    if len(rank) < 2 or not all(isinstance(sort, Sort) for sort in rank):
        raise TypeError("Function takes a name, one or more argument sorts, and a result sort")
    return _declared.setdefault((name, rank), Operator(name, rank, theory="euf", partial=True))


def is_declared(op: Operator) -> bool:
    """Whether an operator is an uninterpreted function."""
    return op.partial and op.evaluate is None


def defined_function(name: str, parameters: Sequence[Term], body: Term) -> Operator:
    def expand(*args: Term) -> Term:
        return substitute(body, dict(zip(parameters, args, strict=True)))

    rank = (*(parameter.sort for parameter in parameters), body.sort)
    return Operator(name, rank, theory=None, expand=expand)
