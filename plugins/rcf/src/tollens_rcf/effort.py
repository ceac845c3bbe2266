"""Limits on algebra, which is doubly exponential: an allowance of work, and the solver's own.

FLINT cannot be interrupted. A call that may be long therefore runs in a forked child, while this
process polls, and kills the child when a limit is reached.
"""

import math
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TypeVar

from tollens.plugin import Budget

_T = TypeVar("_T")

_LONG_CALL = 3_000_000  # estimated operations on words; below this, a call is over in milliseconds
_WAIT = 0.01
_STEPS_PER_WAIT = 300
_PR_SET_PDEATHSIG = 1


class Exhausted(Exception):
    """The allowance is spent. The caller that set it tries something else."""


class Effort:
    """Counts steps, each of which is some tens of microseconds."""

    def __init__(self, budget: Budget | None = None, megabytes: float | None = None) -> None:
        self.budget, self._megabytes = budget, megabytes
        self.poll: Callable[[], object] = budget.poll if budget else lambda: None
        self.counts: Counter[str] = Counter()
        self.spent = 0
        self._limit = math.inf

    def spend(self, steps: int = 1) -> None:
        self.poll()
        self.spent += steps
        if self.spent > self._limit:
            raise Exhausted

    @contextmanager
    def allowance(self, steps: float) -> Iterator[None]:
        """Abandon the block once it has spent this much."""
        outer = self._limit
        self._limit = min(outer, self.spent + steps)
        try:
            yield
        except Exhausted:
            if self.spent > outer:
                raise
        finally:
            self._limit = outer

    def call(self, cost: float, function: Callable[[], _T]) -> _T:
        """The result of a library call, which must be fit to pickle."""
        if cost < _LONG_CALL or not hasattr(os, "fork"):
            self.spend(2 + int(min(cost, _LONG_CALL)) // 20_000)
            return function()
        import pickle
        import select
        import signal

        self.spend(_STEPS_PER_WAIT)
        self.counts["forked_calls"] += 1
        source, sink = os.pipe()
        if not (child := os.fork()):
            self._serve(function, sink)
        try:
            os.close(sink)
            waiting, chunks = select.poll(), list[bytes]()
            waiting.register(source)
            while not chunks or chunks[-1]:
                if waiting.poll(1000 * _WAIT):
                    chunks.append(os.read(source, 1 << 20))
                else:
                    self.spend(_STEPS_PER_WAIT)
        finally:
            os.close(source)
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
        try:
            result: _T = pickle.loads(b"".join(chunks))
        except (EOFError, pickle.UnpicklingError):
            self.poll()
            raise MemoryError from None  # FLINT aborts when it cannot allocate
        return result

    def _serve(self, function: Callable[[], object], sink: int) -> NoReturn:
        try:
            import pickle
            import resource
            import signal

            signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
            os.closerange(0, min(sink, 3))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if self._megabytes is not None:
                size = int(self._megabytes * 2**20)
                resource.setrlimit(resource.RLIMIT_DATA, (size, size))
            if sys.platform == "linux":
                import ctypes

                ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            with open(sink, "wb") as pipe:
                pickle.dump(function(), pipe)
        finally:
            os._exit(0)
