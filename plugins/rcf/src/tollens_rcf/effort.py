"""Limits on algebra, which is doubly exponential: an allowance of work, and the solver's own.

Work is counted and never timed, so that the same problem gets the same model on any machine.
"""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from tollens.plugin import Budget, poll

_T = TypeVar("_T")

_LONG_CALL = 3_000_000  # estimated operations on words; below this, a call is over in milliseconds
_COST_OF_A_STEP = 20_000
_STEPS_PER_FORK = 100


class Exhausted(Exception):
    """The allowance is spent. The caller that set it tries something else."""


class Effort:
    """Counts steps, each of which is some tens of microseconds."""

    def __init__(self, budget: Budget | None = None, megabytes: float | None = None) -> None:
        self.budget, self._megabytes = budget, megabytes
        self.poll: Callable[[], object] = budget.poll if budget else poll
        self.counts: Counter[str] = Counter()
        self.spent = 0
        self._limit = math.inf
        self.known: dict[object, Any] = {}
        """Results that have been paid for. In a wider cache, costs would depend on other runs."""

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

    def is_long(self, cost: float) -> bool:
        """Whether a call of this cost is made in a child, and so must give what can be pickled."""
        return cost >= _LONG_CALL and hasattr(os, "fork")

    def call(self, cost: float, function: Callable[[], _T]) -> _T:
        """The result of a library call, whose estimated cost is paid first."""
        self.spend(2 + int(cost) // _COST_OF_A_STEP + _STEPS_PER_FORK * (cost >= _LONG_CALL))
        if not self.is_long(cost):
            return function()
        from tollens_rcf.child import run_in_child

        self.counts["forked_calls"] += 1
        return run_in_child(function, self.poll, self._megabytes)
