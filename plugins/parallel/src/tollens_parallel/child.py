"""Runs one task in a process of its own, which can be killed whatever the task is doing.

The task arrives pickled on standard input. That pipe then stays open as a lifeline: when the
parent dies, however it dies, the child reads the end of it and exits.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from time import monotonic
from typing import NamedTuple

_POLL_SECONDS = 0.01


class Exit(NamedTuple):
    status: int | None
    """None if it was stopped."""
    output: bytes
    errors: str
    seconds: float


def run_child(task: bytes, unwanted: Callable[[], bool], seconds: float = inf) -> Exit:
    """`task` is a pickled function of a scratch folder. The process has ended when this returns."""
    started = monotonic()
    with TemporaryDirectory(prefix="tollens-") as folder:
        output, errors, scratch = (Path(folder, name) for name in ("output", "errors", "scratch"))
        scratch.mkdir()
        with output.open("wb") as stdout, errors.open("wb") as stderr:
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, scratch],
                stdin=subprocess.PIPE,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,  # Ctrl-C is for the parent to act on
            )
        assert child.stdin is not None
        try:
            with suppress(BrokenPipeError):
                pickle.dump(task, child.stdin)
                child.stdin.flush()
            while child.returncode is None and not unwanted() and monotonic() < started + seconds:
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_POLL_SECONDS)
            status = child.returncode
        finally:
            child.kill()
            child.wait()
            with suppress(BrokenPipeError):
                child.stdin.close()
        text = errors.read_text("utf-8", "replace")
        return Exit(status, output.read_bytes(), text, monotonic() - started)


def _hold_lifeline(scratch: Path) -> None:
    os.read(0, 1)
    try:
        from shutil import rmtree

        rmtree(scratch.parent)
    finally:
        os._exit(1)


if __name__ == "__main__":
    _task, _scratch = pickle.load(sys.stdin.buffer), Path(sys.argv[1])
    Thread(target=_hold_lifeline, args=[_scratch], daemon=True).start()
    pickle.loads(_task)(_scratch)
    sys.stdout.flush()
    os._exit(0)  # freeing the terms would only delay the answer
