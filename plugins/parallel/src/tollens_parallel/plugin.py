"""The hooks."""

from collections.abc import Iterator, Mapping
from typing import Any

from tollens.plugin import Option, StrategySpec, hookimpl

MOST_JOBS = 256


def job_count(given: Any) -> int:
    if not 1 <= int(given) <= MOST_JOBS:
        raise ValueError(f"it must be from 1 to {MOST_JOBS}")
    return int(given)


def _wants_portfolio(options: Mapping[str, Any]) -> bool:
    is_parallel = (options["jobs"] or 1) > 1 or options["scheduler"] is not None
    return is_parallel and not options["cubes"] and options["strategy"] != "cubes"


@hookimpl
def tollens_strategies() -> Iterator[StrategySpec]:
    yield StrategySpec("portfolio", "tollens_parallel.portfolio:solve", implied=_wants_portfolio)
    yield StrategySpec("cubes", "tollens_parallel.cubes:solve", implied=lambda o: o["cubes"])


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option("jobs", None, "search in this many processes", job_count, metavar="N")
    yield Option("cubes", False, "split the problem among them, in place of a portfolio")
    yield Option("scheduler", None, "search on this Dask cluster", metavar="ADDRESS")
