"""A problem with few input bits is decided by running its circuit on every input, 512 at a time.

Narrow multipliers and dividers, which clause learning handles badly, go quickly this way.
"""

from tollens import BOOL, Term
from tollens.plugin import FALSE, Batch, Value, subterms
from tollens_bv.blaster import Blaster
from tollens_bv.sort import width

_MOST_INPUTS = 28
_MOST_WORK = 1 << 34  # gates times assignments
_WIDEST_TERM = 128  # beyond this, just building the circuit may cost more than the search


def try_every_input(batch: Batch) -> None:
    if not (batch.whole and batch.options["bv_truth_table"]):
        return
    if any(each.has_variables or not each.theories <= {"bv"} for each in batch.assertions):
        return
    terms = subterms(batch.assertions)
    unknowns = [term for term in terms if term.is_constant]
    if not 0 < sum(map(_bits, unknowns)) <= _MOST_INPUTS or max(map(_bits, terms)) > _WIDEST_TERM:
        return
    blaster = Blaster(batch.poll)
    for term in terms:
        if term.is_constant:
            blaster.add_unknown(term)
        elif not blaster.add(term):
            return
    answer = blaster.try_all(batch.assertions, _MOST_WORK)
    if answer is not None:
        batch.count("bv.truth_tables")
        batch.assertions = [] if answer else [FALSE]
    if answer:
        batch.specialise({term: _valued(term, blaster.value(term)) for term in unknowns})


def _bits(term: Term) -> int:
    return 1 if term.sort is BOOL else width(term)


def _valued(term: Term, value: int) -> Term:
    return Value(bool(value) if term.sort is BOOL else value, term.sort)
