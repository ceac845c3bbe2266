"""Reading the assertions as facts about words: equations, bounds and guarded equations."""

from collections.abc import Iterator

from tollens import Term
from tollens.plugin import AND, EQ, ITE, NOT, OR, TRUE, Batch
from tollens_bv.operators import BVAND, BVNOT, BVOR, BVULT
from tollens_bv.sort import BITVEC, like, word

_ZERO, _ONE = word(0, 1), word(1, 1)


def sides_of(formula: Term) -> tuple[Term, Term] | None:
    """Those of an equation between bit-vectors, which for one bit may be written as a negation."""
    atom = formula.args[0] if formula.op is NOT else formula
    if atom.op is not EQ or atom.args[0].sort.constructor is not BITVEC:
        return None
    left, right = atom.args
    if atom is formula:
        return left, right
    if left.sort is not _ONE.sort:
        return None
    return _ZERO if left is _ONE else BVNOT(left), right


def upper_bound(formula: Term) -> tuple[Term, int] | None:
    """The `x` and `c` of `x <= c`."""
    if formula.op is BVULT and formula.args[1].is_value:
        return formula.args[0], formula.args[1].value - 1
    if formula.op is NOT and (atom := formula.args[0]).op is BVULT and atom.args[0].is_value:
        return atom.args[1], atom.args[0].value
    return None


def split(batch: Batch) -> list[Term]:
    """The assertions, with each `bvand` that is all ones and each `bvor` that is 0 taken apart."""
    found, seen, stack = [], {TRUE}, batch.assertions[::-1]
    while stack:
        batch.poll()
        if (formula := stack.pop()) in seen:
            continue
        seen.add(formula)
        if formula.op is AND:
            stack += formula.args
        elif formula.op is NOT and formula.args[0].op is OR:
            stack += [batch.rewrite(NOT(arg)) for arg in formula.args[0].args]
        elif (sides := sides_of(formula)) and _binds_each_operand(*sides):
            stack += [batch.rewrite(EQ(sides[0], arg)) for arg in sides[1].args]
        else:
            found.append(formula)
    return found


def _binds_each_operand(value: Term, term: Term) -> bool:
    if term.op is BVAND:
        return value is like(term, -1)
    return term.op is BVOR and value is like(term, 0)


def guarded_formulas(assertion: Term) -> Iterator[tuple[Term, Term]]:
    """Pairs of a guard and what may be an equation that holds under it."""
    args = assertion.args
    if assertion.op is ITE:
        yield args[0], args[1]
        yield NOT(args[0]), args[2]
    elif assertion.op is OR and len(args) == 2:
        for escape, formula in args, args[::-1]:
            if formula.op is EQ or (formula.op is NOT and formula.args[0].op is EQ):
                yield escape.args[0] if escape.op is NOT else NOT(escape), formula
