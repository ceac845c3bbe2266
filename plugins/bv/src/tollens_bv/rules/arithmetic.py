"""Sums, products and unsigned division.

In normal form a sum is a value, if not 0, and then multiples of distinct terms, in order. A product
has two factors, in order, and only the outermost of a nest has a value. A shared sum inside another
stays whole, so that its adder does too; the pass in `polynomials.py` sees through it.
"""

from functools import reduce

from tollens import Term
from tollens.plugin import EQ, ITE, NOT
from tollens_bv.operators import BVADD, BVAND, BVLSHR, BVMUL, BVNOT, BVSHL
from tollens_bv.rules.bitwise import by_id
from tollens_bv.sort import like, ones

Summands = dict[Term, int]


def gather(term: Term, factor: int, summands: Summands) -> int:
    """Add the summands of `factor * term` to the others. Returns its constant part."""
    constant = 0
    for arg in term.args if term.op is BVADD else (term,):
        scale = factor
        if arg.op is BVMUL and len(arg.args) == 2 and arg.args[0].is_value:
            scale, arg = scale * arg.args[0].value, arg.args[1]
        if arg.op is BVADD and len(arg.args) == 2 and arg.args[0].is_value:
            constant, arg = constant + scale * arg.args[0].value, arg.args[1]
            if arg.op is BVMUL and len(arg.args) == 2 and arg.args[0].is_value:
                scale, arg = scale * arg.args[0].value, arg.args[1]
        if arg.is_value:
            constant += scale * arg.value
        else:
            summands[arg] = summands.get(arg, 0) + scale
    return constant


def sum_of(constant: int, summands: Summands, model: Term) -> Term:
    """The sum in normal form, at the width of `model`."""
    mask = ones(model)
    operands = [like(model, constant)] if constant & mask else []
    for term in sorted(summands, key=by_id):
        if scale := summands[term] & mask:
            operands.append(term if scale == 1 else BVMUL(like(model, scale), term))
    if len(operands) > 1:
        return BVADD(*operands)
    return operands[0] if operands else like(model, 0)


def collect_sum(term: Term) -> Term | None:
    summands: Summands = {}
    result = sum_of(gather(term, 1, summands), summands, term)
    return None if result is term else result


def complement_plus_value(term: Term) -> Term | None:
    """`c + not x` is `(c - 1) - x`, which is how hardware negates."""
    if len(term.args) == 2 and term.args[0].is_value and term.args[1].op is BVNOT:
        return sum_of(term.args[0].value - 1, {term.args[1].args[0]: -1}, term)
    return None


def conditional_addition(term: Term) -> Term | None:
    """`ite(c, x + y, x)` is `x + ite(c, y, 0)`, so that a counter becomes a sum of bits."""
    condition, then, otherwise = term.args
    for longer, base in (then, otherwise), (otherwise, then):
        if longer.op is BVADD and len(longer.args) == 2 and not base.is_value:
            for summand, step in longer.args, longer.args[::-1]:
                if summand is base and step.is_value:
                    guard = condition if longer is then else NOT(condition)
                    return BVADD(base, ITE(guard, step, like(step, 0)))
    return None


def collect_product(term: Term) -> Term | None:
    scale, factors, mask = 1, [], ones(term)
    for arg in term.args:
        if arg.op is BVMUL and len(arg.args) == 2 and arg.args[0].is_value:
            scale, arg = scale * arg.args[0].value & mask, arg.args[1]
        if arg.is_value:
            scale = scale * arg.value & mask
        else:
            factors.append(arg)
    if not scale or not factors:
        return like(term, scale)
    product = reduce(BVAND if mask == 1 else BVMUL, sorted(factors, key=by_id))
    result = product if scale == 1 else BVMUL(like(term, scale), product)
    return None if result is term else result


def product_with_power_of_two(term: Term) -> Term | None:
    """`x * (1 << y)` is `x << y`."""
    for power, other in term.args, term.args[::-1]:
        if power.op is BVSHL and power.args[0] is like(term, 1):
            return BVSHL(other, power.args[1])
    return None


def product_with_choice(term: Term) -> Term | None:
    """A factor that is one of two values needs no general multiplier."""
    for choice, other in term.args, term.args[::-1]:
        if choice.op is ITE and choice.args[1].is_value and choice.args[2].is_value:
            condition, then, otherwise = choice.args
            return ITE(condition, BVMUL(then, other), BVMUL(otherwise, other))
    return None


def simplify_quotient(term: Term) -> Term | None:
    a, b = term.args
    if b.is_value and b.value.bit_count() <= 1:
        return BVLSHR(a, like(a, b.value.bit_length() - 1)) if b.value else like(a, -1)
    if a is b or a is like(a, 0):
        return ITE(EQ(b, like(a, 0)), like(a, -1), like(a, int(a is b)))
    return None


def simplify_remainder(term: Term) -> Term | None:
    a, b = term.args
    if b.is_value and b.value.bit_count() <= 1:
        return BVAND(like(a, b.value - 1), a)
    if a is b or a is like(a, 0):
        return like(a, 0)
    return a if a.op is term.op and a.args[1] is b else None
