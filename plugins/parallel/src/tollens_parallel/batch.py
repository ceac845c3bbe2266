"""`tollens-batch`: many files, each solved by the `tollens` command in a process of its own."""

import argparse
import json
import os
import pickle
import runpy
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing
from functools import partial
from math import inf
from pathlib import Path
from time import monotonic
from typing import Any

from tollens import TollensError
from tollens_parallel.child import Exit
from tollens_parallel.cluster import ClusterPool
from tollens_parallel.plugin import job_count
from tollens_parallel.pools import Pool, Processes
from tollens_parallel.race import cores
from tollens_parallel.results import Record, record_of, resume

_ENDINGS = tuple(
    kind + packing
    for kind in (".smt2", ".cnf", ".dimacs")
    for packing in ("", ".gz", ".bz2", ".xz")
)
_GRACE_SECONDS = 5  # beyond its time limit, before a process is killed
_BAR_WIDTH = 30


def find_files(paths: Iterable[Path]) -> list[Path]:
    """Each once. A path that is no folder is taken as it is, so that a bad one gets a record."""
    found: list[Path] = []
    for path in paths:
        if path.is_dir():
            inside = (each for each in path.rglob("*") if each.name.endswith(_ENDINGS))
            found += sorted(each for each in inside if not each.is_dir())
        else:
            found.append(path)
    return list(dict.fromkeys(Path(os.path.abspath(each)) for each in found))


def solve_all(files: list[Path], pool: Pool, flags: list[str], seconds: float) -> Iterator[Record]:
    """Records in the order in which they are ready. Few files are in memory at a time."""
    running: dict[Future[Exit], Path] = {}
    waiting = files[::-1]
    while waiting or running:
        while waiting and len(running) < 2 * pool.size:
            file = waiting.pop()
            try:
                task = partial(_run_command, file.name, file.read_bytes(), flags)
            except OSError as error:
                yield record_of(file, Exit(1, b"", f"cannot read it: {error.strerror}", 0.0))
            else:
                running[pool.submit(pickle.dumps(task), seconds)] = file
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            yield record_of(running.pop(future), future.result())


def _run_command(name: str, data: bytes, flags: list[str], scratch: Path) -> None:
    os.chdir(scratch)
    Path(name).write_bytes(data)
    sys.argv = ["tollens", *flags, "--", name]
    runpy.run_module("tollens", run_name="__main__")


def _limit(text: str) -> float:
    if not 0 < float(text) < inf:
        raise ValueError(text)
    return float(text)


def _parse(argv: list[str] | None) -> Any:
    parser = argparse.ArgumentParser(
        "tollens-batch", description="Solve many files, and write one JSON line for each."
    )
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="files, and folders to search")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=job_count, metavar="N", help="files at a time (default: one a core)")
    where("--scheduler", metavar="ADDRESS", help="solve them on this Dask cluster")
    add("--timeout", type=_limit, metavar="SECONDS", help="for each file")
    add("--memory", type=_limit, metavar="MB", help="for each file")
    add("--output", type=Path, metavar="FILE", help="add to it, and pass over the files in it")
    return parser.parse_args(argv)


def _show_progress(counts: Counter[str], total: int) -> None:
    if sys.stderr.isatty():
        bar = "#" * (_BAR_WIDTH * counts.total() // total)
        print(f"[{bar:{_BAR_WIDTH}}] {counts.total()}/{total}", end="\r", file=sys.stderr)


def _clear_progress() -> None:
    if sys.stderr.isatty():
        print("\x1b[K", end="", file=sys.stderr, flush=True)


def _run(arguments: Any, counts: Counter[str]) -> None:
    if not (files := find_files(arguments.paths)):
        raise TollensError("found no .smt2, .cnf or .dimacs file")
    limits = {"--timeout": arguments.timeout, "--memory": arguments.memory}
    flags = [f"{flag}={value}" for flag, value in limits.items() if value]
    with ExitStack() as stack:
        output, known = sys.stdout, dict[str, str]()
        if arguments.output:
            known = resume(arguments.output)
            output = stack.enter_context(arguments.output.open("a", encoding="utf-8"))
        counts.update(known[str(file)] for file in files if str(file) in known)
        pool: Pool = (
            ClusterPool(arguments.scheduler)
            if arguments.scheduler
            else Processes(arguments.jobs or cores())
        )
        stack.enter_context(closing(pool))
        stack.callback(_clear_progress)
        _show_progress(counts, len(files))
        left = [file for file in files if str(file) not in known]
        for record in solve_all(left, pool, flags, (arguments.timeout or inf) + _GRACE_SECONDS):
            _clear_progress()
            output.write(json.dumps(record) + "\n")
            output.flush()
            counts[record["status"]] += 1
            _show_progress(counts, len(files))


def main(argv: list[str] | None = None) -> int:
    arguments, counts, started = _parse(argv), Counter[str](), monotonic()
    try:
        _run(arguments, counts)
        status = 1 if counts["error"] else 0
    except KeyboardInterrupt:
        status = 130
    except (TollensError, OSError) as error:
        print(f"tollens-batch: error: {error}", file=sys.stderr)
        return 2
    parts = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items()))
    ending = "; interrupted" if status == 130 else ""
    seconds = monotonic() - started
    print(f"{counts.total()} done in {seconds:.1f} s: {parts or 'none'}{ending}", file=sys.stderr)
    return status
