"""Short solutions first, so that no endless run of ever longer layouts can hide one.

The search runs free for a while, which is its chance to refute all lengths at once. It then
supposes a bound on every unknown string, and if that fails runs free again before a wider one.
"""

from tollens.plugin import Context
from tollens_strings.layout import MOST_CELLS
from tollens_strings.sums import Integers, Sum

_FIRST_BOUND = 4
_FREE_ROUNDS = 12


class LengthBounds:
    def __init__(self, context: Context, integers: Integers) -> None:
        self._context, self._integers = context, integers
        self.lengths: list[Sum] = []
        self._check = self._bound = self._free_rounds = 0

    def to_suppose(self, urgent: bool) -> list[int]:
        """For each candidate solution: literals to suppose instead of trying it, or none."""
        if self._check != self._context.checks:
            self._check = self._context.checks
            self._bound, self._free_rounds = _FIRST_BOUND, _FREE_ROUNDS
        self._free_rounds = -1 if urgent else self._free_rounds - 1
        if self._free_rounds >= 0 or self._bound > 2 * MOST_CELLS:
            return []
        if all(self._integers.value(length) <= self._bound for length in self.lengths):
            return []
        return [self._integers.at_most(length, self._bound) for length in self.lengths]

    def widen(self) -> None:
        self._bound, self._free_rounds = 2 * self._bound, _FREE_ROUNDS
