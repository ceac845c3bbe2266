"""The hooks."""

from collections.abc import Iterator
from typing import Any

from tollens.plugin import Option, StrategySpec, hookimpl

MOST_JOBS = 256


def job_count(given: Any) -> int:
    if not 1 <= int(given) <= MOST_JOBS:
        raise ValueError(f"it must be from 1 to {MOST_JOBS}")
    return int(given)


@hookimpl
def tollens_strategies() -> Iterator[StrategySpec]:
    yield StrategySpec(
        "portfolio",
        "tollens_parallel.portfolio:race",
        implied=lambda options: (options["jobs"] or 1) > 1 or options["scheduler"] is not None,
    )


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option("jobs", None, "race this many configurations", job_count, metavar="N")
    yield Option("scheduler", None, "race them on this Dask cluster", metavar="ADDRESS")
