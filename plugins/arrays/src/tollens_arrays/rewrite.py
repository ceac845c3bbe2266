"""Rewrite rules: reads and writes whose indices can be compared by looking at them."""

from tollens import Term
from tollens.plugin import EQ, FALSE

_MOST_COMPARISONS = 50  # of indices that are not both values, for one read


def _is(term: Term, name: str) -> bool:
    return term.op.name == name and term.op.theory == "arrays"


def surely_differ(left: Term, right: Term) -> bool:
    """Whether two terms differ in every model, as x + 1 and x + 2 do."""
    if left is right or (left.is_value and right.is_value):
        return left is not right
    rule = left.sort.constructor.rewrite
    return rule is not None and bool(left.args or right.args) and rule(EQ(left, right)) is FALSE


def select(term: Term) -> Term | None:
    array, index = term.args
    comparisons = 0
    while _is(array, "store") and comparisons < _MOST_COMPARISONS:
        older, written, element = array.args
        if written is index:
            return element
        if not surely_differ(written, index):
            break
        comparisons += not (written.is_value and index.is_value)
        array = older
    return array.args[0] if _is(array, "const") else term.with_args((array, index))


def store(term: Term) -> Term | None:
    array, index, element = term.args
    if _is(array, "store") and array.args[1] is index:
        return term.with_args((array.args[0], index, element))
    if _is(array, "const") and array.args[0] is element:
        return array
    if _is(element, "select") and element.args[0] is array and element.args[1] is index:
        return array
    return None
