"""A pass: top-level linear equations are solved for a constant, which is then substituted away.

The simplex copes well with an equation, so only substitutions that keep constraints short are made.
"""

from tollens import Term
from tollens.plugin import EQ, NOT, Batch
from tollens_lra.linear import divided, linear_form, linear_term
from tollens_lra.signature import ADD, GE, LE, REAL

_LONGEST_SOLUTION = 8  # unknowns, once the other solutions are put in
_MOST_ROUNDS = 3


def solve_equalities(batch: Batch) -> None:
    for _ in range(_MOST_ROUNDS):
        if not batch.eliminate(_solutions(batch)):
            break


def _solutions(batch: Batch) -> dict[Term, Term]:
    equations = [each for each in batch.assertions if each.op is EQ and each.args[0].op is ADD]
    if not equations:
        return {}
    atoms = (each.args[0] if each.op is NOT else each for each in batch.assertions)
    bounded = {atom.args[0] for atom in atoms if atom.op is LE or atom.op is GE}
    solutions: dict[Term, Term] = {}
    lengths: dict[Term, int] = {}
    used: set[Term] = set()
    for equation in equations:
        batch.poll()
        sort = equation.args[0].sort
        form, constant = linear_form(*equation.args)
        length = sum(lengths.get(unknown, 1) for unknown in form) - 1
        if length > _LONGEST_SOLUTION:
            continue
        candidates = [
            unknown
            for unknown, coefficient in form.items()
            if unknown.sort is sort
            and (sort is REAL or abs(coefficient) == 1)
            # A bound on one variable is cheaper than the row that it would become.
            and (length == 1 or (unknown not in bounded and unknown not in used))
            and unknown not in solutions
            and batch.is_free(unknown)
        ]
        if candidates:
            chosen = max(candidates, key=lambda unknown: (unknown not in used, unknown.id))
            divisor = -form.pop(chosen)
            rest = {unknown: divided(each, divisor) for unknown, each in form.items()}
            solutions[chosen] = linear_term(rest, divided(constant, divisor), sort)
            lengths[chosen] = length
            used.update(rest)
    return solutions
