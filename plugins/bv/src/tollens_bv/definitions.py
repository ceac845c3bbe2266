"""Finding constants that the assertions define, beyond the plain `x = t` that the core solves.

The definition may be a sum or a parity to be solved for `x`, a pair of guarded equations that
together make an `ite`, equations on slices of `x`, or a bound that clears its leading bits.
"""

from tollens import FreshConst, Term
from tollens.plugin import FALSE, ITE, NOT, OR, TRUE, Batch
from tollens_bv.facts import guarded_formulas, sides_of, split, upper_bound
from tollens_bv.operators import BVADD, BVMUL, BVNOT, BVXOR, CONCAT, EXTRACT
from tollens_bv.rules.arithmetic import Summands, gather, sum_of
from tollens_bv.rules.comparisons import inverse
from tollens_bv.rules.slices import cut, join
from tollens_bv.sort import ones, sort_of_width, width, word

_MOST_ROUNDS = 6

_Slices = dict[Term, list[tuple[int, Term]]]
"""For a constant: the lowest place of each slice that is known, and what the slice equals."""


def solve_definitions(batch: Batch) -> None:
    for _ in range(_MOST_ROUNDS):
        batch.assertions = split(batch)
        found: dict[Term, Term] = {}
        spent = _solve_guarded(batch, found)
        _solve_unguarded(batch, found)
        if not batch.eliminate(found):
            break
        # These now hold whatever the values, which rewriting alone does not always see.
        valid = {batch.rewrite(each) for constant, each in spent if not batch.is_free(constant)}
        batch.assertions = [each for each in batch.assertions if each not in valid]


def _solve_guarded(batch: Batch, found: dict[Term, Term]) -> list[tuple[Term, Term]]:
    """`c => x = a` and `not c => x = b` give `x = ite(c, a, b)`.

    Returns each such `x` with the assertions that say nothing beyond its definition.
    """
    spent = []
    cases: dict[tuple[Term, Term], tuple[Term, Term]] = {}
    for assertion in batch.assertions:
        batch.poll()
        for guard, equation in guarded_formulas(assertion):
            sides = sides_of(equation)
            for constant, term in (sides, sides[::-1]) if sides else ():
                if constant in found or not batch.is_free(constant):
                    continue
                cases[constant, guard] = term, assertion
                opposite = guard.args[0] if guard.op is NOT else NOT(guard)
                if (constant, opposite) in cases:
                    otherwise, partner = cases[constant, opposite]
                    found[constant] = ITE(guard, term, otherwise)
                    for source in assertion, partner:
                        if source.op is OR or assertion is partner:
                            spent.append((constant, source))
    return spent


def _solve_unguarded(batch: Batch, found: dict[Term, Term]) -> None:
    slices: _Slices = {}
    for assertion in batch.assertions:
        batch.poll()
        if assertion.is_constant:
            found[assertion] = TRUE
        elif assertion.op is NOT and assertion.args[0].is_constant:
            found[assertion.args[0]] = FALSE
        elif sides := sides_of(assertion):
            _solve(batch, *sides, found)
            _solve_slice(batch, *sides, slices)
        elif (bound := upper_bound(assertion)) and batch.is_free(bound[0]):
            constant, bits = bound[0], bound[1].bit_length()
            if bits < width(constant):
                slices.setdefault(constant, []).append((bits, word(0, width(constant) - bits)))
    for constant, known in slices.items():
        if constant not in found:
            found[constant] = _with_known_slices(constant, known)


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
