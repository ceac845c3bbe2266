"""Rewrite rules. The arguments of a union or an intersection are in order, and none is repeated."""

from collections.abc import Iterable

from tollens import Term
from tollens.plugin import EQ, FALSE, Operator


def union(term: Term, empty: Operator) -> Term:
    parts = [arg for arg in term.args if arg.op is not empty]
    return _ordered(term, parts or term.args)


def intersection(term: Term, empty: Operator) -> Term:
    return _ordered(term, [arg for arg in term.args if arg.op is empty] or term.args)


def _ordered(term: Term, args: Iterable[Term]) -> Term:
    parts = sorted(set(args), key=lambda arg: arg.id)
    return term.with_args(parts) if len(parts) > 1 else parts[0]


def difference(term: Term, empty: Operator) -> Term | None:
    left, right = term.args
    if left is right:
        return empty(indices=(term.sort,))
    return left if left.op is empty or right.op is empty else None


def membership(term: Term, empty: Operator, singleton: Operator) -> Term | None:
    element, members = term.args
    if members.op is singleton:
        return EQ(element, members.args[0])
    return FALSE if members.op is empty else None
