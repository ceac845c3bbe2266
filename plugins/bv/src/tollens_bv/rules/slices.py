"""Concatenation, extraction and sign extension, and the shifts that come down to them.

An extraction is not pushed into the operands of a shared operator: every slice would get a copy of
the whole term, while the gate graph finds the bits that matter at no cost.
"""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter

from tollens import Term
from tollens.plugin import ITE
from tollens_bv.operators import BVADD, BVMUL, BVNOT, CONCAT, EXTRACT, SIGN_EXTEND
from tollens_bv.sort import like, width, word

_MOST_COPIED_PARTS = 64  # longer concatenations stay nested, or chains would take quadratic time


def cut(term: Term, high: int, low: int) -> Term:
    return EXTRACT(term, indices=(high, low))


def join(parts: Sequence[Term]) -> Term:
    return CONCAT(*parts) if len(parts) > 1 else parts[0]


def parts_of(term: Term) -> tuple[Term, ...]:
    return term.args if term.op is CONCAT else (term,)


def flatten_concat(term: Term) -> Term | None:
    parts: list[Term] = []
    for arg in term.args:
        if arg.op is CONCAT and len(arg.args) <= _MOST_COPIED_PARTS:
            parts += arg.args
        else:
            parts.append(arg)
    return join(parts) if len(parts) != len(term.args) or len(parts) == 1 else None


def merge_values(term: Term) -> Term | None:
    """A whole run at once, since a pair at a time would take quadratic time."""
    parts: list[Term] = []
    for are_values, group in groupby(term.args, attrgetter("is_value")):
        run = list(group)
        if are_values and len(run) > 1:
            digits = "".join([f"{each.value:0{width(each)}b}" for each in run])
            run = [word(int(digits, 2), len(digits))]
        parts += run
    return join(parts) if len(parts) < len(term.args) else None


def merge_neighbours(term: Term) -> Term | None:
    """Two slices that touch, or a term and copies of its sign."""
    parts = [term.args[0]]
    for low in term.args[1:]:
        high = parts[-1]
        if (
            high.op is EXTRACT is low.op
            and high.args[0] is low.args[0]
            and high.indices[1] == low.indices[0] + 1
        ):
            parts[-1] = cut(low.args[0], high.indices[0], low.indices[1])
        elif _copies_sign(high, low):
            parts[-1] = SIGN_EXTEND(low, indices=(width(high),))
        else:
            parts.append(low)
    return join(parts) if len(parts) < len(term.args) else None


def _copies_sign(high: Term, low: Term) -> bool:
    bit = high.args[0] if high.op is SIGN_EXTEND else high
    if bit.op is not EXTRACT or width(bit) != 1:
        return False
    if low.op is SIGN_EXTEND:
        low = low.args[0]
    source, top = (low.args[0], low.indices[0]) if low.op is EXTRACT else (low, width(low) - 1)
    return bit.args[0] is source and bit.indices[0] == top


def slice_of_layout(term: Term) -> Term | None:
    """All of a term, or a slice of a slice, a concatenation, an extension or a complement."""
    (arg,), (high, low) = term.args, term.indices
    op = arg.op
    if term.sort is arg.sort:
        return arg
    if op is EXTRACT:
        return cut(arg.args[0], high + arg.indices[1], low + arg.indices[1])
    if op is BVNOT:
        return BVNOT(cut(arg.args[0], high, low))
    if op is SIGN_EXTEND:
        top = width(arg.args[0]) - 1
        kept = cut(arg.args[0], min(high, top), min(low, top))
        return SIGN_EXTEND(kept, indices=(width(term) - width(kept),))
    if op is not CONCAT:
        return None
    pieces = []
    for part in reversed(arg.args):
        bits = width(part)
        if low < bits:
            whole = low <= 0 and high >= bits - 1
            pieces.append(part if whole else cut(part, min(high, bits - 1), max(low, 0)))
        if high < bits:
            break
        high, low = high - bits, low - bits
    return join(pieces[::-1])


def slice_of_choice(term: Term) -> Term | None:
    (arg,) = term.args
    if arg.op is ITE and arg.args[1].is_value and arg.args[2].is_value:
        return ITE(arg.args[0], term.with_args(arg.args[1:2]), term.with_args(arg.args[2:]))
    return None


def undo_widening(term: Term) -> Term | None:
    """The low bits of a sum or product of operands that were extended to compute it."""
    (arg,), (high, low) = term.args, term.indices
    if low or (arg.op is not BVADD and arg.op is not BVMUL):
        return None
    if all(_is_widened(operand, high + 1) for operand in arg.args):
        return arg.op(*[cut(operand, high, 0) for operand in arg.args])
    return None


def _is_widened(term: Term, bits: int) -> bool:
    if term.op is BVMUL and term.args[0].is_value:
        term = term.args[1]
    if term.op is CONCAT and term.args[0].is_value:
        return width(term) - width(term.args[0]) == bits
    return term.is_value or (term.op is SIGN_EXTEND and width(term.args[0]) == bits)


def simplify_extension(term: Term) -> Term | None:
    (arg,), (count,) = term.args, term.indices
    if count == 0:
        return arg
    if arg.op is SIGN_EXTEND:
        return SIGN_EXTEND(arg.args[0], indices=(count + arg.indices[0],))
    if arg.op is CONCAT and arg.args[0].is_value:
        return CONCAT(term.with_args(arg.args[:1]), *arg.args[1:])
    return None


def shift_of_zero(term: Term) -> Term | None:
    arg = term.args[0]
    return arg if arg.is_value and arg.value == 0 else None


def left_shift_by_value(term: Term) -> Term | None:
    arg, amount = term.args
    if not amount.is_value:
        return None
    if not 0 < amount.value < width(arg):
        return like(arg, 0) if amount.value else arg
    return CONCAT(cut(arg, width(arg) - 1 - amount.value, 0), word(0, amount.value))


def right_shift_by_value(term: Term) -> Term | None:
    arg, amount = term.args
    if not amount.is_value:
        return None
    if not 0 < amount.value < width(arg):
        return like(arg, 0) if amount.value else arg
    return CONCAT(word(0, amount.value), cut(arg, width(arg) - 1, amount.value))


def signed_shift_by_value(term: Term) -> Term | None:
    arg, amount = term.args
    if not amount.is_value:
        return None
    count = min(amount.value, width(arg) - 1)
    return SIGN_EXTEND(cut(arg, width(arg) - 1, count), indices=(count,))
