"""The arithmetic operators, with their types and meanings. One set serves every sort of numbers.

Evaluators use only Python's operators, so an extension's own numbers pass through them.
"""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

from tollens import BOOL, Sort, SortError, Term
from tollens.plugin import UNSPECIFIED, Operator
from tollens_lra.sorts import REAL, NumberSort

_Sorts = tuple[Sort, ...]
_HIGHEST_POWER = 1 << 20


def _numeric(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    if sorts and isinstance(sorts[0].constructor, NumberSort):
        return sorts[0] if sorts.count(sorts[0]) == len(sorts) else None
    return None


def _relation(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if len(sorts) >= 2 and _numeric(sorts, indices) else None


def _pair(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return _numeric(sorts, indices) if len(sorts) == 2 else None


def _fraction(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    numbers = all(isinstance(sort.constructor, NumberSort) for sort in sorts)
    return REAL if numbers and len(sorts) >= 2 else None


def _sum(term: Term, *values: Any) -> Any:
    return reduce(operator.add, filter(None, values[1:]), values[0])


def _difference(term: Term, *values: Any) -> Any:
    return reduce(operator.sub, values) if len(values) > 1 else -values[0]


def _product(term: Term, *values: Any) -> Any:
    return reduce(operator.mul, values)


def _quotient(term: Term, dividend: Any, divisor: Any) -> Any:
    return UNSPECIFIED if divisor == 0 else dividend / divisor


def _comparison(name: str, holds: Callable[[Any, Any], bool]) -> Operator:
    def evaluate(term: Term, *values: Any) -> bool:
        return all(map(holds, values, values[1:]))

    return Operator(name, _relation, theory="lra", evaluate=evaluate, spelling=name)


ADD = Operator("+", _numeric, theory="lra", evaluate=_sum, spelling="+", associative=True)
SUB = Operator("-", _numeric, theory="lra", evaluate=_difference, spelling="-")
MUL = Operator("*", _numeric, theory="lra", evaluate=_product, spelling="*", associative=True)
DIVIDE = Operator("/", (REAL, REAL, REAL), theory="lra", evaluate=_quotient, partial=True)
LE = _comparison("<=", operator.le)
LT = _comparison("<", operator.lt)
GE = _comparison(">=", operator.ge)
GT = _comparison(">", operator.gt)

MONOMIAL = Operator("*", _numeric, theory="rcf", evaluate=_product)
"""A real product of two or more terms that are not values, in order of id, perhaps repeated.
A factor may be a sum: nothing is multiplied out."""
QUOTIENT = Operator("/", (REAL, REAL, REAL), theory="rcf", evaluate=_quotient, partial=True)
"""Division by a term. It may take any value where the divisor is zero: the rewriter puts it in
an `ite` whose other branch is `(/ dividend 0.0)`."""

CHAINED_DIVIDE = Operator(
    "/", _fraction, theory="lra", expand=lambda *args: reduce(DIVIDE, args), spelling="/"
)
NEGATE = Operator("-", _numeric, theory="lra", expand=SUB, spelling="-x")


def _power(base: Term, exponent: Term) -> Term:
    if not exponent.is_value or exponent.value < 0 or exponent.value.denominator != 1:
        raise SortError(f"an exponent must be a whole number that is not negative, not {exponent}")
    if exponent.value > _HIGHEST_POWER:
        raise SortError(f"this exponent is over the limit of {_HIGHEST_POWER}")
    result = base if exponent.value else exponent + 1
    for digit in bin(int(exponent.value))[3:]:
        result = MUL(result, result, base) if digit == "1" else MUL(result, result)
    return result


POWER = Operator("^", _pair, theory="lra", expand=_power, spelling="**")
