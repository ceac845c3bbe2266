"""A problem with few input bits is decided by running its circuit on every input, 512 at a time.

Narrow multipliers and dividers, which clause learning handles badly, go quickly this way.
"""

from tollens import BOOL, Term
from tollens.plugin import FALSE, Batch
from tollens_bv.blaster import Blaster
from tollens_bv.problem import settle, whole_problem
from tollens_bv.sort import width

_MOST_INPUTS = 28
_MOST_WORK = 1 << 34  # gates times assignments
_WIDEST_TERM = 128  # beyond this, just building the circuit may cost more than the search


def try_every_input(batch: Batch) -> None:
    terms = whole_problem(batch) if batch.options["bv_truth_table"] else []
    constants = [term for term in terms if term.is_constant]
    if not 0 < sum(map(_bits, constants)) <= _MOST_INPUTS or max(map(_bits, terms)) > _WIDEST_TERM:
        return
    blaster = Blaster(batch.poll)
    for term in terms:
        if term.is_constant:
            blaster.add_unknown(term)
        elif not blaster.add(term):
            return
    answer = blaster.try_all(batch.assertions, _MOST_WORK)
    if answer is None:
        return
    batch.count("bv.truth_tables")
    if answer:
        settle(batch, constants, blaster.value)
    else:
        batch.assertions = [FALSE]


def _bits(term: Term) -> int:
    return 1 if term.sort is BOOL else width(term)
