"""The conversions to and from `Int`. This needs tollens-lia, and is loaded at the first of them."""

from tollens import Term
from tollens.plugin import ITE
from tollens_bv.operators import (
    BVADD,
    BVMUL,
    CONCAT,
    INT_TO_BV,
    SIGN_EXTEND,
    UBV_TO_INT,
    ZERO_EXTEND,
)
from tollens_bv.rules.slices import cut
from tollens_bv.sort import like, width
from tollens_lia import IntVal, Sum
from tollens_lra import linear_form


def bit_as_number(term: Term, place: int) -> Term:
    return ITE(cut(term, place, place) == 1, IntVal(1), IntVal(0))


def signed_number(term: Term) -> Term:
    (arg,) = term.args
    return UBV_TO_INT(arg) - (1 << width(arg)) * bit_as_number(arg, width(arg) - 1)


def number_of_layout(term: Term) -> Term | None:
    """Of a single bit, a concatenation, an extension, or what was a number before."""
    (arg,) = term.args
    if width(arg) == 1:
        return bit_as_number(arg, 0)
    if arg.op is INT_TO_BV:
        return arg.args[0] % (1 << width(arg))
    if arg.op is SIGN_EXTEND:
        (short,) = arg.args
        copies = (1 << width(arg)) - (1 << width(short))
        return UBV_TO_INT(short) + copies * bit_as_number(short, width(short) - 1)
    if arg.op is not CONCAT:
        return None
    fields, low = [], 0
    for part in reversed(arg.args):
        fields.append((1 << low) * UBV_TO_INT(part))
        low += width(part)
    return Sum(fields)


def word_of_words(term: Term) -> Term | None:
    """A sum of numbers that all came from bit-vectors needs no integers."""
    unknowns = linear_form(term.args[0])[0]
    return (
        distributed(term)
        if all(_word(each, term).op is not INT_TO_BV for each in unknowns)
        else None
    )


def distributed(term: Term) -> Term:
    """The word for a sum, as a sum of words."""
    form, constant = linear_form(term.args[0])
    summands = [BVMUL(like(term, int(form[each])), _word(each, term)) for each in form]
    return BVADD(like(term, int(constant)), like(term, 0), *summands)


def _word(number: Term, model: Term) -> Term:
    """The word for an unknown, at the width of `model`."""
    bits, args = width(model), number.args
    if number.op is UBV_TO_INT:
        return cut(ZERO_EXTEND(args[0], indices=(max(0, bits - width(args[0])),)), bits - 1, 0)
    if number.op is ITE and args[1].is_value and args[2].is_value:
        return ITE(args[0], like(model, args[1].value), like(model, args[2].value))
    return INT_TO_BV(number, indices=(bits,))
