"""Finding constants that the assertions define, beyond the plain `x = t` that the core solves.

The definition may be a sum or a parity to be solved for `x`, a pair of guarded equations that
together make an `ite`, equations on slices of `x`, or a bound that clears its leading bits.
"""

from collections.abc import Iterator

from tollens import FreshConst, Term
from tollens.plugin import AND, EQ, FALSE, ITE, NOT, OR, TRUE, Batch
from tollens_bv.operators import BVADD, BVAND, BVMUL, BVNOT, BVOR, BVULT, BVXOR, CONCAT, EXTRACT
from tollens_bv.rules.arithmetic import Summands, gather, sum_of
from tollens_bv.rules.comparisons import inverse
from tollens_bv.rules.slices import cut, join
from tollens_bv.sort import BITVEC, like, ones, sort_of_width, width, word

_MOST_ROUNDS = 6
_ZERO, _ONE = word(0, 1), word(1, 1)

_Slices = dict[Term, list[tuple[int, Term]]]
"""For a constant: the lowest place of each slice that is known, and what the slice equals."""


def solve_definitions(batch: Batch) -> None:
    for _ in range(_MOST_ROUNDS):
        batch.assertions = _split(batch)
        found, sources = _guarded_definitions(batch)
        slices: _Slices = {}
        for assertion in batch.assertions:
            batch.poll()
            if assertion.is_constant:
                found[assertion] = TRUE
            elif assertion.op is NOT and assertion.args[0].is_constant:
                found[assertion.args[0]] = FALSE
            elif sides := _sides(assertion):
                _solve(batch, *sides, found)
                _solve_slice(batch, *sides, slices)
            elif (bound := _upper_bound(assertion)) and batch.is_free(bound[0]):
                constant, bits = bound[0], bound[1].bit_length()
                if bits < width(constant):
                    slices.setdefault(constant, []).append((bits, word(0, width(constant) - bits)))
        for constant, known in slices.items():
            if constant not in found:
                found[constant] = _with_known_slices(constant, known)
        if not batch.eliminate(found):
            break
        # These now hold whatever the values, which rewriting alone does not always see.
        gone = [
            each
            for constant in sources
            if not batch.is_free(constant)
            for each in sources[constant]
        ]
        valid = set(map(batch.rewrite, gone))
        batch.assertions = [each for each in batch.assertions if each not in valid]


def _sides(formula: Term) -> tuple[Term, Term] | None:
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


def _upper_bound(formula: Term) -> tuple[Term, int] | None:
    """The `x` and `c` of `x <= c`."""
    if formula.op is BVULT and formula.args[1].is_value:
        return formula.args[0], formula.args[1].value - 1
    if formula.op is NOT and (atom := formula.args[0]).op is BVULT and atom.args[0].is_value:
        return atom.args[1], atom.args[0].value
    return None


def _split(batch: Batch) -> list[Term]:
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
        elif (sides := _sides(formula)) and _binds_each_operand(*sides):
            stack += [batch.rewrite(EQ(sides[0], arg)) for arg in sides[1].args]
        else:
            found.append(formula)
    return found


def _binds_each_operand(value: Term, term: Term) -> bool:
    if term.op is BVAND:
        return value is like(term, -1)
    return term.op is BVOR and value is like(term, 0)


def _solve(batch: Batch, left: Term, right: Term, found: dict[Term, Term]) -> None:
    """Add what one equation gives for constants that have no solution yet."""
    for side, other in (right, left), (left, right):
        operands = side.args if side.op is BVNOT or side.op is BVXOR else (side,)
        for constant in operands:
            if constant not in found and batch.is_free(constant):
                rest = [each for each in operands if each is not constant]
                solution = BVXOR(other, *rest) if rest else other
                found[constant] = BVNOT(solution) if side.op is BVNOT else solution
                return
    for side, other in (right, left), (left, right):
        if side.op is CONCAT and any(map(batch.is_free, side.args)):
            top = width(side)
            for part in side.args:
                if batch.is_free(part):
                    found.setdefault(part, cut(other, top - 1, top - width(part)))
                top -= width(part)
            return
    if not {BVADD, BVMUL}.isdisjoint((left.op, right.op)):
        _solve_linear(batch, left, right, found)


def _solve_linear(batch: Batch, left: Term, right: Term, found: dict[Term, Term]) -> None:
    summands: Summands = {}
    offset = gather(left, 1, summands) + gather(right, -1, summands)
    for constant, scale in summands.items():
        # Dividing a sum by anything but 1 or -1 would fill it with large multipliers.
        is_cheap = scale & ones(left) in (1, ones(left)) or len(summands) <= 2
        if scale & 1 and is_cheap and constant not in found and batch.is_free(constant):
            factor = -inverse(scale, width(left))
            others = {
                term: factor * each for term, each in summands.items() if term is not constant
            }
            found[constant] = sum_of(factor * offset, others, left)
            return


def _guarded_definitions(batch: Batch) -> tuple[dict[Term, Term], dict[Term, tuple[Term, Term]]]:
    """`c => x = a` and `not c => x = b` give `x = ite(c, a, b)`. Also returns those assertions."""
    found: dict[Term, Term] = {}
    sources: dict[Term, tuple[Term, Term]] = {}
    cases: dict[tuple[Term, Term], tuple[Term, Term]] = {}
    for assertion in batch.assertions:
        for guard, equation in _guarded_formulas(assertion):
            batch.poll()
            sides = _sides(equation)
            for constant, term in (sides, sides[::-1]) if sides else ():
                if batch.is_free(constant):
                    cases[constant, guard] = term, assertion
                    opposite = guard.args[0] if guard.op is NOT else NOT(guard)
                    if (constant, opposite) in cases and constant not in found:
                        otherwise, partner = cases[constant, opposite]
                        found[constant] = ITE(guard, term, otherwise)
                        sources[constant] = assertion, partner
    return found, sources


def _guarded_formulas(assertion: Term) -> Iterator[tuple[Term, Term]]:
    args = assertion.args
    if assertion.op is ITE:
        yield args[0], args[1]
        yield NOT(args[0]), args[2]
    elif assertion.op is OR and len(args) == 2:
        for escape, formula in args, args[::-1]:
            if formula.op is EQ or (formula.op is NOT and formula.args[0].op is EQ):
                yield escape.args[0] if escape.op is NOT else NOT(escape), formula


def _solve_slice(batch: Batch, left: Term, right: Term, slices: _Slices) -> None:
    for side, other in (right, left), (left, right):
        if side.op is EXTRACT and batch.is_free(constant := side.args[0]):
            if constant not in set(other.args):
                slices.setdefault(constant, []).append((side.indices[1], other))
            return


def _with_known_slices(constant: Term, known: list[tuple[int, Term]]) -> Term:
    """The slices, with new constants between. Of two that overlap, one is used."""
    parts, filled = [], 0
    for low, part in [*sorted(known, key=lambda each: each[0]), (width(constant), None)]:
        if low > filled:
            parts.append(FreshConst(sort_of_width(low - filled)))
        if low >= filled and part is not None:
            parts.append(part)
            filled = low + width(part)
    return join(parts[::-1])
