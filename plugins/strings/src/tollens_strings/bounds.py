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
        self._check = 0
        self._bound = self._free_rounds = 0
        self._is_supposed = False

    def is_due(self, urgent: bool) -> bool:
        """Called for each candidate solution: whether to suppose a bound instead of trying it."""
        if self._check != self._context.checks:
            self._check, self._bound = self._context.checks, _FIRST_BOUND
            self._is_supposed, self._free_rounds = False, 0
        self._free_rounds += 1
        if self._is_supposed or self._bound > 2 * MOST_CELLS or not self.lengths:
            return False
        return urgent or self._free_rounds > _FREE_ROUNDS

    def literals(self) -> list[int]:
        self._is_supposed = True
        return [self._integers.at_most(length, self._bound) for length in self.lengths]

    def widen(self) -> None:
        self._is_supposed, self._free_rounds = False, 0
        self._bound *= 2
