"""`bvnot`, `bvand`, `bvor`, `bvxor` and `ite`.

In normal form the operands are in order and none is repeated. At most one is a value, and it comes
first. No operand of `bvxor` is a complement.
"""

from itertools import pairwise
from operator import attrgetter

from tollens import Term
from tollens.plugin import EQ, ITE, Operator
from tollens_bv.operators import BVAND, BVNOT, BVXOR, CONCAT, SIGN_EXTEND
from tollens_bv.rules.slices import cut, join
from tollens_bv.sort import like, ones, width, word

_MOST_FIELDS = 8
by_id = attrgetter("id")


def applied(op: Operator, operands: list[Term], unless: Term) -> Term | None:
    """The application, or its only operand. None if that is the term `unless`."""
    result = op(*operands) if len(operands) > 1 else operands[0]
    return None if result is unless else result


def simplify_complement(term: Term) -> Term | None:
    (arg,) = term.args
    if arg.op is BVNOT:
        return arg.args[0]
    if arg.op is ITE and arg.args[1].is_value and arg.args[2].is_value:
        return ITE(arg.args[0], like(arg, ~arg.args[1].value), like(arg, ~arg.args[2].value))
    return None


def collect_junction(term: Term) -> Term | None:
    """`bvand` or `bvor`: fold the values, drop repeats, and notice a term with its complement."""
    neutral = ones(term) if term.op is BVAND else 0
    decided, operands = 0, set()  # the places at which a value settles the result
    for arg in term.args:
        if arg.is_value:
            decided |= arg.value ^ neutral
        else:
            operands.add(arg)
    for arg in operands:
        if arg.op is BVNOT and arg.args[0] in operands:
            return like(term, ~neutral)
    if not operands or (decided and decided == ones(term)):
        return like(term, decided ^ neutral)
    value = [like(term, decided ^ neutral)] if decided else []
    return applied(term.op, value + sorted(operands, key=by_id), term)


def collect_parity(term: Term) -> Term | None:
    value, mask = 0, ones(term)
    operands: set[Term] = set()
    for arg in term.args:
        if arg.op is BVNOT:
            value, arg = value ^ mask, arg.args[0]
        if arg.is_value:
            value ^= arg.value
        else:
            operands ^= {arg}
    if not operands:
        return like(term, value)
    ordered = sorted(operands, key=by_id)
    if value == mask:
        return BVNOT(BVXOR(*ordered) if len(ordered) > 1 else ordered[0])
    return applied(BVXOR, [like(term, value), *ordered] if value else ordered, term)


def mask_to_fields(term: Term) -> Term | None:
    """A mask with few runs of equal bits picks fields out of the other operand."""
    if len(term.args) != 2 or not term.args[0].is_value:
        return None
    mask = term.args[0].value
    changes = (mask ^ mask << 1) & ones(term) & ~1
    if not 0 < changes.bit_count() < _MOST_FIELDS:
        return None
    fields, top = [], width(term)
    while top:
        low = max((changes & (1 << top) - 1).bit_length() - 1, 0)
        is_kept = mask >> low & 1 == (term.op is BVAND)
        fields.append(cut(term.args[1], top - 1, low) if is_kept else word(mask >> low, top - low))
        top = low
    return join(fields)


def merge_disjoint_fields(term: Term) -> Term | None:
    """Operands padded with zeros where the others are not, as when bytes are put together."""
    taken, borders = 0, {0}
    for arg in term.args:
        if arg.op is not CONCAT:
            return None
        top = width(arg)
        for part in arg.args:
            borders.add(top)
            top -= width(part)
            if not part.is_value or part.value:
                if taken & ones(part) << top:
                    return None
                taken |= ones(part) << top
    if len(borders) * len(term.args) > _MOST_FIELDS**4:
        return None
    fields = pairwise(sorted(borders, reverse=True))
    return join([term.op(*[cut(arg, top - 1, low) for arg in term.args]) for top, low in fields])


def choice_of_equals(term: Term) -> Term | None:
    """`ite(a = b, a, b)` is `b`."""
    condition, then, otherwise = term.args
    if condition.op is EQ:
        left, right = condition.args
        if (left is then and right is otherwise) or (left is otherwise and right is then):
            return otherwise
    return None


def choice_by_bit(term: Term) -> Term | None:
    """A choice between all ones and all zeros, by a bit, is copies of that bit."""
    condition, then, otherwise = term.args
    if not (then.is_value and otherwise.is_value and condition.op is EQ):
        return None
    one, bit = condition.args
    if one is not word(1, 1) or {then.value, otherwise.value} != {0, ones(term)}:
        return None
    return SIGN_EXTEND(bit if then.value else BVNOT(bit), indices=(width(term) - 1,))


def share_branch(term: Term) -> Term | None:
    """`ite(c, a, ite(d, a, b))` is `ite(c or d, a, b)`, and likewise for the other places."""
    condition, then, otherwise = term.args
    for near, far in (then, otherwise), (otherwise, then):
        if far.op is ITE and (far.args[1] is near or far.args[2] is near):
            inner, first, second = far.args
            guard = condition if near is then else ~condition
            if first is near:
                return ITE(guard | inner, near, second)
            return ITE(guard | ~inner, near, first)
    return None
