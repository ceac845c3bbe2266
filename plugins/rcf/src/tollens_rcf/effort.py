"""Limits on algebra, which is doubly exponential: an allowance of work, and the solver's own."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from tollens.plugin import Budget

_T = TypeVar("_T")

_LONG_CALL = 3_000_000  # estimated operations on words; below this, a call is over in milliseconds
_STEPS_PER_WAIT = 300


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
        from tollens_rcf.child import run_in_child

        # The estimate is too rough to trust, but an enormous one need not be waited for.
        self.spend(_STEPS_PER_WAIT + int(cost**0.25))
        self.counts["forked_calls"] += 1
        return run_in_child(function, lambda: self.spend(_STEPS_PER_WAIT), self._megabytes)
