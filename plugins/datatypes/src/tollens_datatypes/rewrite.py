"""Rewrite rules for terms whose constructor is plain to see. Each gives an equal term, or None."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tollens import Term
from tollens.plugin import AND, EQ, FALSE, ITE, TRUE, Operator

if TYPE_CHECKING:
    from tollens_datatypes.families import Family


def _is_constructed(term: Term) -> bool:
    """For a term of a datatype. The only other operators that give one are selectors."""
    return term.op.theory == "datatypes" and not term.op.partial


def _in_each_branch(term: Term) -> Term:
    condition, *branches = term.args[0].args
    return ITE(condition, *(term.with_args([branch]) for branch in branches))


def equality(term: Term) -> Term | None:
    if term.op is not EQ:
        return None
    left, right = term.args
    if _is_constructed(left) and _is_constructed(right):
        return AND(*map(EQ, left.args, right.args)) if left.op is right.op else FALSE
    return EQ(right, left) if left.id > right.id else None


def selection(constructor: Operator, place: int, term: Term) -> Term | None:
    (arg,) = term.args
    if arg.op is constructor:
        return arg.args[place]
    if arg.op is ITE and any(branch.op is constructor for branch in arg.args[1:]):
        return _in_each_branch(term)
    return None


def tester(family: Family, term: Term) -> Term | None:
    (arg,), variant = term.args, family.variants[term.indices[0]]
    if len(family.variants) == 1:
        return TRUE
    if family.is_enumeration:
        return EQ(arg, variant.build(arg.sort, ()))
    if _is_constructed(arg):
        return TRUE if arg.op is variant.constructor else FALSE
    if arg.op is ITE and any(map(_is_constructed, arg.args[1:])):
        return _in_each_branch(term)
    return None
