"""The hooks."""

from collections.abc import Iterator
from typing import Any

from tollens.plugin import Option, PassSpec, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec("bv", "tollens_bv.theory:BitVectorTheory", "tollens_bv.signature:SIGNATURE")


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    yield PassSpec("bv-definitions", "tollens_bv.definitions:solve_definitions", "bv", order=25)
    yield PassSpec("bv-polynomials", "tollens_bv.polynomials:merge_polynomials", "bv", order=30)
    yield PassSpec("bv-unconstrained", "tollens_bv.unconstrained:remove_unconstrained", "bv", 70)
    yield PassSpec("bv-truth-table", "tollens_bv.truth_table:try_every_input", "bv", order=90)
    yield PassSpec("bv-local-search", "tollens_bv.local_search:search_locally", "bv", order=95)


def _threshold(given: Any) -> int:
    if not 0 <= int(given) < 1 << 31:
        raise ValueError("expected a whole number, or 0 for never")
    return int(given)


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option(
        "bv_abstraction",
        32,
        "build multipliers and dividers of this many bits only on demand; 0 builds all at once",
        _threshold,
        metavar="BITS",
        tuning=True,
    )
    yield Option(
        "bv_local_search",
        20_000,
        "try word-level local search before building a circuit of this many gates; 0 never does",
        _threshold,
        metavar="GATES",
        tuning=True,
    )
    yield Option(
        "bv_unconstrained", True, "replace bit-vector terms that can take any value", tuning=True
    )
    yield Option(
        "bv_truth_table",
        True,
        "decide a problem with few input bits by trying them all",
        tuning=True,
    )
