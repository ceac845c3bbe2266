"""Rewrite rules. With a constant divisor, only `div` by a number above 1 remains."""

from tollens import If, Term
from tollens.plugin import Operator
from tollens_lra import MUL, SUB, TO_REAL, linear_form, linear_term

_MOST_FACTORS = 64


def quotient(term: Term) -> Term | None:
    dividend, divisor = term.args
    if not divisor.is_value or divisor.value == 0:
        return None
    if divisor.value < 0:
        return -term.op(dividend, -divisor.value)
    # Whole multiples of the divisor come out, so that x + 7 and x share a quotient by 7.
    size = divisor.value
    form, constant = linear_form(dividend)
    outside = {key: each // size for key, each in form.items() if each % size == 0}
    if not outside and 0 <= constant < size:
        return None
    inside = {key: each for key, each in form.items() if key not in outside}
    rest = term.op(linear_term(inside, constant % size, term.sort), divisor)
    return linear_term(outside, constant // size, term.sort) + rest


def remainder(term: Term, div: Operator) -> Term | None:
    dividend, divisor = term.args
    if not divisor.is_value or divisor.value == 0:
        return None
    size = abs(divisor.value)
    return SUB(dividend, MUL(size, div(dividend, size)))


def power(term: Term) -> Term | None:
    base, exponent = term.args
    return base**exponent if exponent.is_value and exponent.value <= _MOST_FACTORS else None


def integer_part(term: Term) -> Term | None:
    if term.args[0].op is not TO_REAL:
        return None
    whole: Term = term.args[0].args[0]
    return whole


def magnitude(term: Term) -> Term:
    return If(term.args[0] >= 0, term.args[0], -term.args[0])
