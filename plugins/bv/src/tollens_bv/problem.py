"""For the passes that decide a whole problem by themselves: taking it, and handing back a model."""

from collections.abc import Callable

from tollens import BOOL, Term
from tollens.plugin import Batch, Value, subterms


def whole_problem(batch: Batch) -> list[Term]:
    """Its subterms, arguments first, if the batch is all there is and has only bit-vectors."""
    if batch.whole and all(t.theories <= {"bv"} and not t.has_variables for t in batch.assertions):
        return subterms(batch.assertions)
    return []


def settle(batch: Batch, constants: list[Term], value: Callable[[Term], int]) -> None:
    """Replace the problem by a solution, in which a Boolean is 0 or 1."""
    batch.assertions = []
    batch.specialise(
        {t: Value(bool(value(t)) if t.sort is BOOL else value(t), t.sort) for t in constants}
    )
