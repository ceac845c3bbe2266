"""Operators that are defined by others, and so are in no normal form."""

from tollens import Term
from tollens.plugin import AND, EQ, ITE, NOT, XOR
from tollens_bv.operators import (
    BVADD,
    BVAND,
    BVMUL,
    BVNEG,
    BVNOT,
    BVOR,
    BVSLT,
    BVSREM,
    BVUDIV,
    BVULT,
    BVUREM,
    BVXOR,
    CONCAT,
    SIGN_EXTEND,
    ZERO_EXTEND,
)
from tollens_bv.rules.slices import cut
from tollens_bv.sort import like, sign_bit, width, word

_ZERO, _ONE = word(0, 1), word(1, 1)


def _is_negative(term: Term) -> Term:
    return EQ(cut(term, width(term) - 1, width(term) - 1), _ONE)


def _negated_if(condition: Term, term: Term) -> Term:
    return ITE(condition, BVNEG(term), term)


def _magnitude(term: Term) -> Term:
    return _negated_if(_is_negative(term), term)


def _rotated(term: Term, left: int) -> Term:
    split = -left % width(term)
    return CONCAT(cut(term, split - 1, 0), cut(term, width(term) - 1, split)) if split else term


def zero_extend(term: Term) -> Term:
    return CONCAT(word(0, term.indices[0]), term.args[0]) if term.indices[0] else term.args[0]


def repeat(term: Term) -> Term:
    """By doubling, so that a large count makes few terms."""
    (arg,), (count,) = term.args, term.indices
    if width(arg) == 1:
        return SIGN_EXTEND(arg, indices=(count - 1,))
    result = arg
    for digit in f"{count:b}"[1:]:
        result = CONCAT(result, result, arg) if digit == "1" else CONCAT(result, result)
    return result


def rotate_left(term: Term) -> Term:
    return _rotated(term.args[0], term.indices[0])


def rotate_right(term: Term) -> Term:
    return _rotated(term.args[0], -term.indices[0])


def nand(term: Term) -> Term:
    return BVNOT(BVAND(*term.args))


def nor(term: Term) -> Term:
    return BVNOT(BVOR(*term.args))


def xnor(term: Term) -> Term:
    return BVNOT(BVXOR(*term.args))


def equality_bit(term: Term) -> Term:
    return ITE(EQ(*term.args), _ONE, _ZERO)


def any_bit(term: Term) -> Term:
    return ITE(EQ(term.args[0], like(term.args[0], 0)), _ZERO, _ONE)


def every_bit(term: Term) -> Term:
    return ITE(EQ(term.args[0], like(term.args[0], -1)), _ONE, _ZERO)


def negation(term: Term) -> Term:
    return BVMUL(like(term, -1), term.args[0])


def difference(term: Term) -> Term:
    minus_one = like(term, -1)
    return BVADD(term.args[0], *[BVMUL(minus_one, arg) for arg in term.args[1:]])


def signed_quotient(term: Term) -> Term:
    a, b = term.args
    return _negated_if(XOR(_is_negative(a), _is_negative(b)), BVUDIV(_magnitude(a), _magnitude(b)))


def signed_remainder(term: Term) -> Term:
    a, b = term.args
    return _negated_if(_is_negative(a), BVUREM(_magnitude(a), _magnitude(b)))


def signed_modulus(term: Term) -> Term:
    a, b = term.args
    remainder, zero = BVSREM(a, b), like(term, 0)
    wrong_sign = AND(XOR(_is_negative(a), _is_negative(b)), NOT(EQ(remainder, zero)))
    return ITE(wrong_sign, BVADD(remainder, b), remainder)


def at_most(term: Term) -> Term:
    return NOT(BVULT(term.args[1], term.args[0]))


def above(term: Term) -> Term:
    return BVULT(term.args[1], term.args[0])


def at_least(term: Term) -> Term:
    return NOT(BVULT(*term.args))


def signed_at_most(term: Term) -> Term:
    return NOT(BVSLT(term.args[1], term.args[0]))


def signed_above(term: Term) -> Term:
    return BVSLT(term.args[1], term.args[0])


def signed_at_least(term: Term) -> Term:
    return NOT(BVSLT(*term.args))


def sum_overflows(term: Term) -> Term:
    return BVULT(BVNOT(term.args[0]), term.args[1])


def difference_overflows(term: Term) -> Term:
    return BVULT(*term.args)


def product_overflows(term: Term) -> Term:
    bits = width(term.args[0])
    exact = BVMUL(*[ZERO_EXTEND(arg, indices=(bits,)) for arg in term.args])
    return NOT(EQ(cut(exact, 2 * bits - 1, bits), word(0, bits)))


def negation_overflows(term: Term) -> Term:
    (arg,) = term.args
    return EQ(arg, like(arg, sign_bit(arg)))


def signed_sum_overflows(term: Term) -> Term:
    a, b = map(_is_negative, term.args)
    return AND(EQ(a, b), XOR(a, _is_negative(BVADD(*term.args))))


def signed_difference_overflows(term: Term) -> Term:
    a, b = map(_is_negative, term.args)
    return AND(XOR(a, b), XOR(a, _is_negative(BVADD(term.args[0], BVNEG(term.args[1])))))


def signed_product_overflows(term: Term) -> Term:
    bits = width(term.args[0])
    exact = BVMUL(*[SIGN_EXTEND(arg, indices=(bits,)) for arg in term.args])
    top = cut(exact, 2 * bits - 1, bits - 1)
    return AND(NOT(EQ(top, like(top, 0))), NOT(EQ(top, like(top, -1))))


def signed_quotient_overflows(term: Term) -> Term:
    a, b = term.args
    return AND(EQ(a, like(a, sign_bit(a))), EQ(b, like(b, -1)))
