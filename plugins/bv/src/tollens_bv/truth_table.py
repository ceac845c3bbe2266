"""A problem with few input bits is decided by running its circuit on every input, 512 at a time.

Narrow multipliers and dividers, which clause learning handles badly, go quickly this way.
"""

from tollens import BOOL, Term
from tollens.plugin import FALSE, Batch
from tollens_bv.blaster import Blaster
from tollens_bv.operators import BVMUL, BVUDIV, BVUREM
from tollens_bv.problem import settle, whole_problem
from tollens_bv.sort import width

_MOST_DECLARED_BITS = 48  # some may turn out not to matter
_MOST_TERMS = 20_000
_MOST_WORK = 1 << 33  # gates times assignments
_MOST_WORK_WITH_PRODUCTS = 1 << 36
_WIDEST_TERM = 128  # beyond this, just building the circuit may cost more than the search


def try_every_input(batch: Batch) -> None:
    terms = whole_problem(batch) if batch.options["bv_truth_table"] else []
    constants = [term for term in terms if term.is_constant]
    if not 0 < sum(map(_bits, constants)) <= _MOST_DECLARED_BITS:
        return
    if len(terms) > _MOST_TERMS or max(map(_bits, terms)) > _WIDEST_TERM:
        return
    blaster = Blaster(batch.poll)
    for term in terms:
        if term.is_constant:
            blaster.add_unknown(term)
        elif not blaster.add(term):
            return
    most_work = _MOST_WORK_WITH_PRODUCTS if any(map(_is_nonlinear, terms)) else _MOST_WORK
    answer = blaster.try_all(batch.assertions, most_work)
    if answer is None:
        return
    batch.count("bv.truth_tables")
    if answer:
        settle(batch, constants, blaster.value)
    else:
        batch.assertions = [FALSE]


def _is_nonlinear(term: Term) -> bool:
    return term.op in (BVUDIV, BVUREM) or (term.op is BVMUL and not term.args[0].is_value)


def _bits(term: Term) -> int:
    return 1 if term.sort is BOOL else width(term)
