"""Short solutions first, so that no endless run of ever longer layouts can hide one.

The search runs free for a while, which is its chance to refute all lengths at once. It then
supposes a bound on each unknown string. If that fails, it runs free again, and then doubles the
bounds that were to blame.
"""

from tollens.plugin import Context
from tollens_strings.layout import MOST_CELLS
from tollens_strings.sums import Integers, Sum

_FIRST_BOUND = 1
_FREE_ROUNDS = 12
_CELLS_PER_ROUND = 200


class LengthBounds:
    def __init__(self, context: Context, integers: Integers) -> None:
        self._context, self._integers = context, integers
        self.lengths: list[Sum] = []
        self._bounds: list[int] = []
        self._check = self._free_rounds = 0

    def to_suppose(self, urgent: bool) -> list[int]:
        """For each candidate solution: literals to suppose instead of trying it, or none."""
        if self._check != self._context.checks:
            self._check, self._bounds, self._free_rounds = self._context.checks, [], _FREE_ROUNDS
        self._bounds += [_FIRST_BOUND] * (len(self.lengths) - len(self._bounds))
        excess = sum(max(0, self._integers.value(size) - most) for size, most in self._limits())
        self._free_rounds -= 1 + excess // _CELLS_PER_ROUND
        if not excess or (self._free_rounds >= 0 and not urgent):
            return []
        return [self._integers.at_most(*limit) for limit in self._limits()]

    def widen(self, refuted: list[int]) -> None:
        self._free_rounds, blamed = _FREE_ROUNDS, set(refuted)
        for place, bound in enumerate(self._bounds):
            if self._integers.at_most(self.lengths[place], bound) in blamed:
                self._bounds[place] = 2 * bound

    def _limits(self) -> list[tuple[Sum, int]]:
        pairs = zip(self.lengths, self._bounds, strict=True)
        return [(length, bound) for length, bound in pairs if bound < 2 * MOST_CELLS]
