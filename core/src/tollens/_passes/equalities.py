"""The core's one pass: a constant that an assertion defines is replaced by its definition."""

from tollens._passes.batch import Batch
from tollens._terms.boolean import BOOL, EQ, FALSE, NOT, TRUE
from tollens._terms.term import Term

_MOST_ROUNDS = 8


def solve_equalities(batch: Batch) -> None:
    for _ in range(_MOST_ROUNDS):
        if not batch.eliminate(_definitions(batch)):
            break


def _definitions(batch: Batch) -> dict[Term, Term]:
    found: dict[Term, Term] = {}
    equations = []
    for assertion in batch.assertions:
        negated = assertion.op is NOT
        atom = assertion.args[0] if negated else assertion
        if atom.is_constant:
            found[atom] = FALSE if negated else TRUE
        elif atom.op is EQ and (not negated or atom.args[0].sort is BOOL):
            equations.append((atom.args[0], atom.args[1], negated))
    for left, right, negated in equations:
        for constant, term in (right, left), (left, right):
            if constant.is_constant and constant not in found and batch.is_free(constant):
                found[constant] = NOT(term) if negated else term
                break
    return found
