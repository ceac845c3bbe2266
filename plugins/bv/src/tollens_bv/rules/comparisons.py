"""`=`, `bvult` and `bvslt`.

In normal form a value is the left side of its equation, other sides are in order, and a single bit
is compared with 1, never with 0.
"""

from itertools import accumulate, pairwise

from tollens import Term
from tollens.plugin import AND, EQ, FALSE, ITE, NOT, poll
from tollens_bv.operators import BVADD, BVMUL, BVNOT, BVSLT, BVULT, BVXOR, CONCAT, SIGN_EXTEND
from tollens_bv.rules.arithmetic import Summands, gather, sum_of
from tollens_bv.rules.slices import cut, join, parts_of
from tollens_bv.sort import like, ones, sign_bit, width, word


def order_sides(term: Term) -> Term | None:
    left, right = term.args
    if not left.is_value and (right.is_value or left.id > right.id):
        return EQ(right, left)
    return None


def invert_against_value(term: Term) -> Term | None:
    """`c = f(x)` becomes an equation on `x`, where `f` can be undone."""
    left, right = term.args
    if not left.is_value:
        return None
    value, op, args = left.value, right.op, right.args
    if op is ITE and args[1].is_value and args[2].is_value:
        return ITE(args[0], args[1] is left, args[2] is left)
    if op is BVNOT:
        return EQ(like(left, ~value), args[0])
    if op is SIGN_EXTEND:
        low = like(args[0], value)
        return AND(EQ(left, right.with_args([low])), EQ(low, args[0]))
    if value == 0 and width(left) == 1:
        return NOT(EQ(like(left, 1), right))
    if len(args) != 2:
        return None
    if op is BVXOR and args[0].is_value:
        return EQ(like(left, value ^ args[0].value), args[1])
    if op is BVXOR and value == 0:
        return EQ(*args)
    if op is BVMUL and args[0].is_value and args[0].value & 1:
        return EQ(like(left, value * inverse(args[0].value, width(left))), args[1])
    return None


def inverse(odd: int, bits: int) -> int:
    """Modulo 2**bits, by Newton's iteration, which doubles the number of right bits each time."""
    result, known = 1, 1
    while known < bits:
        known = min(2 * known, bits)
        mask = (1 << known) - 1
        result = result * (2 - (odd & mask) * result & mask) & mask
        poll()
    return result


def split_equation(term: Term) -> Term | None:
    """Concatenations are equal field by field, at the borders that they have in common."""
    left, right = term.args
    if right.op is not CONCAT or not (left.is_value or left.op is CONCAT):
        return None
    borders = set(accumulate(map(width, reversed(right.args)), initial=0))
    if not left.is_value:
        borders &= set(accumulate(map(width, reversed(left.args)), initial=0))
    if len(borders) == 2:
        return None
    return AND(*map(EQ, _fields(left, borders), _fields(right, borders)))


def _fields(term: Term, borders: set[int]) -> list[Term]:
    if term.is_value:
        return [word(term.value >> low, top - low) for low, top in pairwise(sorted(borders))]
    fields, parts, top = [], [], 0
    for part in reversed(parts_of(term)):
        parts.append(part)
        top += width(part)
        if top in borders:
            fields.append(join(parts[::-1]))
            parts = []
    return fields


def cancel_summands(term: Term) -> Term | None:
    """Take from both sides what they share, and turn `x - y = c` into `x = y + c`."""
    left, right = term.args
    if left.op is not BVADD and right.op is not BVADD:
        return None
    first: Summands = {}
    second: Summands = {}
    left_constant, right_constant = gather(left, 1, first), gather(right, 1, second)
    constant, mask = right_constant - left_constant, ones(left)
    if common := first.keys() & second.keys():
        for summand in common:
            first[summand] -= second.pop(summand)
    elif not first and len(second) == 1:
        return EQ(like(left, -constant), sum_of(0, second, left))
    elif not first and len(second) == 2 and mask > 1 and mask in second.values():
        summand = next(each for each, scale in second.items() if scale == mask)
        del second[summand]
        if constant & sign_bit(left):
            return EQ(sum_of(0, second, left), sum_of(-constant, {summand: 1}, left))
        first[summand] = 1
    elif not (left_constant and right_constant and first):
        return None
    return EQ(sum_of(0, first, left), sum_of(constant, second, left))


def strip_common_operator(term: Term) -> Term | None:
    """An operator that loses nothing, on both sides of an equation."""
    left, right = term.args
    op = left.op
    if op is BVNOT or right.op is BVNOT:
        if op is right.op:
            return EQ(left.args[0], right.args[0])
        if (op is BVNOT and left.args[0] is right) or (op is not BVNOT and right.args[0] is left):
            return FALSE
    elif op is SIGN_EXTEND is right.op and left.indices == right.indices:
        return EQ(left.args[0], right.args[0])
    elif op is ITE is right.op and left.args[0] is right.args[0]:
        condition, then, otherwise = left.args
        if then is right.args[1] or otherwise is right.args[2]:
            return ITE(condition, EQ(then, right.args[1]), EQ(otherwise, right.args[2]))
    return None


def equal_to_own_branch(term: Term) -> Term | None:
    """`a = ite(c, a, b)` is `c or a = b`."""
    for plain, choice in term.args, term.args[::-1]:
        if choice.op is ITE and not plain.is_value:
            condition, then, otherwise = choice.args
            if then is plain or otherwise is plain:
                return ITE(condition, EQ(plain, then), EQ(plain, otherwise))
    return None


def compare_with_extreme(term: Term) -> Term | None:
    """A side that is the other side, or at or next to an end of the range."""
    left, right = term.args
    if left is right:
        return FALSE
    if not (left.is_value or right.is_value):
        return None
    least, greatest = (sign_bit(left) if term.op is BVSLT else 0), ones(left)
    rank = (left if left.is_value else right).value ^ least
    if rank == (greatest if left.is_value else 0):
        return FALSE
    if rank == (0 if left.is_value else greatest):
        return NOT(EQ(left, right))
    if left.is_value and rank == greatest - 1:
        return EQ(like(left, greatest ^ least), right)
    return EQ(like(left, least), left) if right.is_value and rank == 1 else None


def sign_test(term: Term) -> Term | None:
    """`x < 0` and `-1 < x` read one bit."""
    left, right = term.args
    top = width(left) - 1
    if right.is_value and right.value == 0:
        return EQ(word(1, 1), cut(left, top, top))
    if left.is_value and left.value == ones(left):
        return EQ(word(0, 1), cut(right, top, top))
    return None


def narrow_comparison(term: Term) -> Term | None:
    """Sides whose leading bits are known, or that are both sign extensions."""
    left, right = term.args
    if left.op is SIGN_EXTEND is right.op and left.indices == right.indices:
        return term.with_args([left.args[0], right.args[0]])
    first = left.args[0] if left.op is CONCAT else left
    second = right.args[0] if right.op is CONCAT else right
    if not (first.is_value and second.is_value):
        return None
    bits = min(width(first), width(second))
    rest = width(left) - bits
    first, second = (word(each.value >> width(each) - bits, bits) for each in (first, second))
    if first is not second or not rest:
        return term.with_args([first, second])
    return BVULT(cut(left, rest - 1, 0), cut(right, rest - 1, 0))


def compare_choice_of_values(term: Term) -> Term | None:
    for place, choice in enumerate(term.args):
        if choice.op is ITE and term.args[1 - place].is_value:
            condition, *branches = choice.args
            if branches[0].is_value and branches[1].is_value:
                sides = [[each if arg is choice else arg for arg in term.args] for each in branches]
                return ITE(condition, *map(term.with_args, sides))
    return None


def compare_with_neighbour(term: Term) -> Term | None:
    """`x < y + 1` and `x - 1 < y` are `x <= y`, unless the step wraps around."""
    left, right = term.args
    least = sign_bit(left) if term.op is BVSLT else 0
    for stepped, step, end in (right, 1, ~least), (left, -1, least):
        if stepped.op is BVADD and len(stepped.args) == 2 and stepped.args[0] is like(left, step):
            base = stepped.args[1]
            reverse = [base, left] if stepped is right else [right, base]
            return AND(NOT(EQ(like(left, end), base)), NOT(term.with_args(reverse)))
    return None


def carry_test(term: Term) -> Term | None:
    """`x + y < x` asks whether the sum wraps around, and needs no adder."""
    left, right = term.args
    if left.op is BVADD and len(left.args) == 2 and not right.is_value:
        for summand, other in left.args, left.args[::-1]:
            if summand is right:
                return BVULT(BVNOT(other), right)
    return None
