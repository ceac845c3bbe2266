"""`tollens-batch`: its flags, where its records go, and what it shows meanwhile."""

import argparse
import io
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from difflib import get_close_matches
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any

from tollens import TollensError
from tollens_parallel.cluster import ClusterPool
from tollens_parallel.files import find_files, solve_all
from tollens_parallel.plugin import MOST_JOBS, job_count
from tollens_parallel.pools import Pool, Processes
from tollens_parallel.race import cores
from tollens_parallel.results import Results

_GRACE_SECONDS = 5  # beyond its time limit, before a process is killed
_BAR_WIDTH = 30


def _limit(text: str) -> float:
    if not 0 < float(text) < inf:
        raise ValueError(text)
    return float(text)


def _value(parse: Callable[[str], float], wanted: str, text: str) -> float:
    try:
        return parse(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"it must be {wanted}, not {text}") from None


def _parse(argv: list[str] | None) -> Any:
    parser = argparse.ArgumentParser(
        "tollens-batch",
        description="Solve many files, and write one JSON line for each.",
        allow_abbrev=False,
    )
    jobs = partial(_value, job_count, f"a whole number from 1 to {MOST_JOBS}")
    limit = partial(_value, _limit, "a number above 0")
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="files, and folders to search")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=jobs, metavar="N", help="files at a time (default: one a core)")
    where("--scheduler", metavar="ADDRESS", help="solve them on this Dask cluster")
    add("--timeout", type=limit, metavar="SECONDS", help="for each file")
    add("--memory", type=limit, metavar="MB", help="for each file")
    add("--output", type=Path, metavar="FILE", help="add to it, and pass over the files in it")
    arguments, extra = parser.parse_known_args(argv)
    for flag in (word.partition("=")[0] for word in extra if word.startswith("-")):
        close = get_close_matches(flag, parser._option_string_actions, n=1, cutoff=0.7)
        parser.error(f"unknown flag {flag}" + (f"; did you mean {close[0]}?" if close else ""))
    arguments.paths += map(Path, extra)  # those that follow a flag
    return arguments


def _remark(text: str) -> None:
    """One that cannot be written is only lost."""
    with suppress(OSError):
        print(text, end="", file=sys.stderr, flush=True)


def _show_progress(counts: Counter[str], total: int) -> None:
    if sys.stderr.isatty():
        bar = "#" * (_BAR_WIDTH * counts.total() // total)
        _remark(f"[{bar:{_BAR_WIDTH}}] {counts.total()}/{total}\r")


def _clear_progress() -> None:
    if sys.stderr.isatty():
        _remark("\x1b[K")


def _run(arguments: Any, counts: Counter[str]) -> None:
    if not (files := find_files(arguments.paths)):
        raise TollensError("found no .smt2, .cnf or .dimacs file")
    limits = {"--timeout": arguments.timeout, "--memory": arguments.memory}
    flags = [f"{flag}={value}" for flag, value in limits.items() if value]
    with ExitStack() as stack:
        results = stack.enter_context(closing(Results(arguments.output)))
        counts.update(results.known[str(file)] for file in files if str(file) in results.known)
        pool: Pool = (
            Processes(arguments.jobs or cores())
            if arguments.scheduler is None
            else ClusterPool(arguments.scheduler)
        )
        stack.enter_context(closing(pool))
        stack.callback(_clear_progress)
        _show_progress(counts, len(files))
        left = [file for file in files if str(file) not in results.known]
        for record in solve_all(left, pool, flags, (arguments.timeout or inf) + _GRACE_SECONDS):
            _clear_progress()
            results.add(record)
            counts[record["status"]] += 1
            _show_progress(counts, len(files))


def main(argv: list[str] | None = None) -> int:
    sys.stderr = sys.stderr or io.StringIO()  # None if it is closed
    arguments, counts, started = _parse(argv), Counter[str](), monotonic()
    try:
        _run(arguments, counts)
        status = 1 if counts["error"] else 0
    except KeyboardInterrupt:
        status = 130
    except (TollensError, OSError) as error:
        _remark(f"tollens-batch: error: {error}\n")
        return 2
    parts = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items()))
    ending = "; interrupted" if status == 130 else ""
    _remark(f"{counts.total()} done in {monotonic() - started:.1f} s: {parts or 'none'}{ending}\n")
    return status
