"""Removing unconstrained terms (Brummayer, 2009; Bruttomesso, 2008).

If `x` occurs nowhere else, `x + t` can take any value, and so a new constant `v` can stand for it.
That keeps satisfiability, and `x = v - t` extends a model back.
"""

from collections import Counter
from collections.abc import Callable
from itertools import chain

from tollens import FreshConst, Term
from tollens.plugin import AND, EQ, ITE, NOT, TRUE, Batch, Operator, subterms
from tollens_bv import operators as op
from tollens_bv.rules.comparisons import inverse
from tollens_bv.rules.slices import cut, join
from tollens_bv.sort import BITVEC, like, sign_bit, width, word

_MOST_ROUNDS = 4

_Solution = dict[Term, Term]
_Inversion = Callable[[Term, list[Term], Term], _Solution | None]
"""Given a term, its loose arguments and a value: what they must be for it to take that value."""


def remove_unconstrained(batch: Batch) -> None:
    if batch.whole and batch.options["bv_unconstrained"]:
        for _ in range(_MOST_ROUNDS):
            if not _remove(batch):
                break


def _remove(batch: Batch) -> bool:
    terms = subterms(batch.assertions)
    uses = Counter(chain(batch.assertions, chain.from_iterable([term.args for term in terms])))
    loose = {term for term in terms if term.is_constant and uses[term] == 1}
    if not loose:
        return False
    replaced: dict[Term, Term] = {}
    reconstruction: _Solution = {}
    touched = set(loose)
    for term in terms:
        if touched.isdisjoint(term.args):
            continue
        batch.poll()
        new = term.with_args([replaced.get(arg, arg) for arg in term.args])
        free = [arg for arg in new.args if arg in loose]
        if free and term.op in _INVERSIONS and not term.has_variables:
            fresh = FreshConst(term.sort)
            if solution := _INVERSIONS[term.op](new, free, fresh):
                reconstruction.update(solution)
                new = AND(fresh, _room(new, free)) if _is_bounded(new, free) else fresh
                if uses[term] == 1:
                    loose.add(fresh)
        if new is not term:
            replaced[term] = new
            touched.add(term)
    if reconstruction:
        batch.count("bv.unconstrained", len(reconstruction))
        batch.specialise(reconstruction)
        batch.assertions = [batch.rewrite(replaced.get(each, each)) for each in batch.assertions]
    return bool(reconstruction)


def _others(term: Term, loose: Term) -> list[Term]:
    return [arg for arg in term.args if arg is not loose]


def _complement(term: Term, free: list[Term], value: Term) -> _Solution:
    return {free[0]: term.op(value)}


def _sum(term: Term, free: list[Term], value: Term) -> _Solution:
    return {free[0]: op.BVSUB(value, *_others(term, free[0]))}


def _parity(term: Term, free: list[Term], value: Term) -> _Solution:
    return {free[0]: op.BVXOR(value, *_others(term, free[0]))}


def _with_neutral(neutral: int) -> _Inversion:
    """For an operator that gives its first argument when the others have this value."""

    def invert(term: Term, free: list[Term], value: Term) -> _Solution | None:
        if len(free) < len(term.args):
            return None
        return {**dict.fromkeys(free, like(term, neutral)), free[0]: value}

    return invert


def _product(term: Term, free: list[Term], value: Term) -> _Solution | None:
    scale = term.args[0]
    if len(term.args) == 2 and scale.is_value and scale.value & 1:
        return {free[0]: op.BVMUL(like(term, inverse(scale.value, width(term))), value)}
    return _with_neutral(1)(term, free, value)


def _concatenation(term: Term, free: list[Term], value: Term) -> _Solution | None:
    if len(free) < len(term.args):
        return None
    solution, top = {}, width(term)
    for part in free:
        solution[part] = cut(value, top - 1, top - width(part))
        top -= width(part)
    return solution


def _slice(term: Term, free: list[Term], value: Term) -> _Solution:
    high, low = term.indices
    above, below = ([word(0, bits)] if bits else [] for bits in (width(free[0]) - 1 - high, low))
    return {free[0]: join([*above, value, *below])}


def _equation(term: Term, free: list[Term], value: Term) -> _Solution | None:
    if free[0].sort.constructor is not BITVEC:
        return None
    (other,) = _others(term, free[0])
    return {free[0]: ITE(value, other, op.BVNOT(other))}


def _ends(term: Term) -> tuple[Term, Term]:
    """The least and the greatest value in a comparison's order."""
    least = sign_bit(term.args[0]) if term.op is op.BVSLT else 0
    return like(term.args[0], least), like(term.args[0], ~least)


def _comparison(term: Term, free: list[Term], value: Term) -> _Solution:
    (left, right), (least, greatest) = term.args, _ends(term)
    if len(free) == 2:
        return {left: least, right: ITE(value, greatest, least)}
    if left is free[0]:
        return {left: ITE(value, least, greatest)}
    return {right: ITE(value, greatest, least)}


def _is_bounded(term: Term, free: list[Term]) -> bool:
    return _INVERSIONS[term.op] is _comparison and len(free) == 1


def _room(term: Term, free: list[Term]) -> Term:
    """When a comparison with one loose side can be made true."""
    (left, right), (least, greatest) = term.args, _ends(term)
    return NOT(EQ(least, right) if left is free[0] else EQ(greatest, left))


def _choice(term: Term, free: list[Term], value: Term) -> _Solution | None:
    condition, then, otherwise = term.args
    if len(free) < 2 or term.sort.constructor is not BITVEC:
        return None
    if free[0] is not condition:
        return {then: value, otherwise: value}
    return {condition: TRUE if free[1] is then else NOT(TRUE), free[1]: value}


_INVERSIONS: dict[Operator, _Inversion] = {
    EQ: _equation,
    ITE: _choice,
    op.BVNOT: _complement,
    op.BVADD: _sum,
    op.BVXOR: _parity,
    op.BVMUL: _product,
    op.CONCAT: _concatenation,
    op.EXTRACT: _slice,
    op.BVULT: _comparison,
    op.BVSLT: _comparison,
    op.BVAND: _with_neutral(-1),
    op.BVUDIV: _with_neutral(1),
    **dict.fromkeys([op.BVOR, op.BVUREM, op.BVSHL, op.BVLSHR, op.BVASHR], _with_neutral(0)),
}
