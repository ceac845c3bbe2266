"""Calls to FLINT, which cannot be interrupted, made in a forked child, which can be killed."""

import ctypes
import os
import pickle
import resource
import select
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

_T = TypeVar("_T")

_WAIT = 10  # milliseconds
_PR_SET_PDEATHSIG = 1


def run_in_child(
    function: Callable[[], _T], wait: Callable[[], object], megabytes: float | None
) -> _T:
    """The function's result. `wait` is called meanwhile, and may end the work by raising."""
    source, sink = os.pipe()
    try:
        child = os.fork()
    except OSError:  # no more processes: better late than never
        os.close(source)
        os.close(sink)
        return function()
    if not child:
        _serve(function, sink, megabytes)
    try:
        os.close(sink)
        pipe, chunks = select.poll(), list[bytes]()
        pipe.register(source)
        while not chunks or chunks[-1]:
            if pipe.poll(_WAIT):
                chunks.append(os.read(source, 1 << 20))
            else:
                wait()
    finally:
        os.close(source)
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    try:
        result: _T = pickle.loads(b"".join(chunks))
    except (EOFError, pickle.UnpicklingError):
        raise MemoryError from None  # FLINT aborts when it cannot allocate
    return result


def _serve(function: Callable[[], object], sink: int, megabytes: float | None) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
        os.closerange(0, min(sink, 3))  # FLINT's last words must not pass for a reply
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if megabytes is not None:
            with suppress(ValueError):  # there is a lower limit already
                resource.setrlimit(resource.RLIMIT_DATA, (int(megabytes * 2**20),) * 2)
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        with open(sink, "wb") as pipe:
            pickle.dump(function(), pipe)
    finally:
        os._exit(0)
