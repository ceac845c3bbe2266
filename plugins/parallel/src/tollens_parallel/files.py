"""Many files, each solved by the `tollens` command in a process of its own.

A file travels as its bytes, so the process may be on a machine that cannot see it.
"""

import os
import pickle
import runpy
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue

from tollens_parallel.child import Exit
from tollens_parallel.pools import Pool
from tollens_parallel.results import Record, record_of

_POLL_SECONDS = 0.1
_ENDINGS = tuple(
    kind + packing
    for kind in (".smt2", ".cnf", ".dimacs")
    for packing in ("", ".gz", ".bz2", ".xz")
)


def find_files(paths: Iterable[Path]) -> list[Path]:
    """Each once. A path that is no folder is taken as it is, so that a bad one gets a record."""
    found: list[Path] = []
    for path in paths:
        if path.is_dir():
            inside = (each for each in path.rglob("*") if each.name.lower().endswith(_ENDINGS))
            found += sorted(each for each in inside if not each.is_dir())
        else:
            found.append(path)
    return list(dict.fromkeys(Path(os.path.abspath(each)) for each in found))


def solve_all(files: list[Path], pool: Pool, flags: list[str], seconds: float) -> Iterator[Record]:
    """Records in the order in which they are ready. Few files are in memory at a time."""
    running: dict[Future[Exit], Path] = {}
    finished: SimpleQueue[Future[Exit]] = SimpleQueue()
    waiting = files[::-1]
    while waiting or running:
        while waiting and len(running) < 2 * pool.size:
            file = waiting.pop()
            try:
                task = partial(_run_command, file.name, file.read_bytes(), flags)
            except OSError as error:
                yield record_of(file, Exit(1, b"", f"cannot read it: {error.strerror}", 0.0))
            else:
                future = pool.submit(pickle.dumps(task), seconds)
                running[future] = file
                future.add_done_callback(finished.put)
        if running:
            future = _next_of(finished)
            yield record_of(running.pop(future), future.result())


def _next_of(finished: SimpleQueue[Future[Exit]]) -> Future[Exit]:
    """Any thread may receive Ctrl-C. Only this one can act on it, and only if it wakes."""
    while True:
        with suppress(Empty):
            return finished.get(timeout=_POLL_SECONDS)


def _run_command(name: str, data: bytes, flags: list[str], scratch: Path) -> None:
    os.chdir(scratch)
    Path(name).write_bytes(data)
    sys.argv = ["tollens", *flags, "--", "./-" if name == "-" else name]
    runpy.run_module("tollens", run_name="__main__")
