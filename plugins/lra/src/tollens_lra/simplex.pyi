from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

_Number: TypeAlias = int | Fraction
_Delta: TypeAlias = tuple[_Number, _Number]

class Simplex:
    """Decides whether bounds on linear sums have a solution in the rationals.

    Variables are numbered from 0. A value is a pair `(real, delta)` that stands for
    `real + delta * d`, with `d` positive and as small as need be; pairs compare as tuples do.
    A reason is any non-zero int, such as a literal. `poll` is called between pivots.
    """

    def __init__(self, poll: Callable[[], object] | None = None) -> None: ...
    def __len__(self) -> int: ...
    @property
    def pivots(self) -> int: ...
    def add_unknown(self, integer: bool = False) -> int:
        """A new variable. The bounds of an integer one are rounded, but not its value."""
    def define(self, coefficients: dict[int, int]) -> int:
        """The one variable that equals this sum of unknowns. It outlives `pop`."""
    def definition(self, variable: int) -> dict[int, int]:
        """The variable as a sum of unknowns."""
    def is_integer(self, variable: int) -> bool: ...
    def push(self) -> int: ...
    def pop(self, count: int = 1) -> int:
        """Take back the bounds asserted since the last `count` pushes."""
    def assert_lower(
        self, variable: int, number: _Number, reason: int = 0, *, strict: bool = False
    ) -> bool:
        """False if it crosses the upper bound: it is then left out, and `conflict` says why."""
    def assert_upper(
        self, variable: int, number: _Number, reason: int = 0, *, strict: bool = False
    ) -> bool: ...
    def lower(self, variable: int) -> tuple[_Delta, int] | None:
        """The bound and its reason."""
    def upper(self, variable: int) -> tuple[_Delta, int] | None: ...
    def bounded(self) -> list[int]:
        """The variables that have a bound."""
    def fixed(self) -> list[int]:
        """The variables whose two bounds are equal."""
    def check(self) -> bool:
        """Whether the bounds can all hold. If so, the values satisfy them."""
    def conflict(self) -> list[int]:
        """After False: reasons whose bounds contradict those asserted outside every scope."""
    def value(self, variable: int) -> _Delta: ...
    def assign(self, values: dict[int, _Delta]) -> bool:
        """After a successful check: give unknowns these values, if every bound then holds."""
    def freedom(self, unknown: int) -> tuple[_Delta | None, _Delta | None]:
        """The least and the greatest value that an unknown can take while no other moves."""
    def fractional(self) -> list[int]:
        """The integer unknowns whose values are not whole."""
    def largest_delta(self) -> _Number:
        """A number such that the values satisfy the bounds for every `d` up to it."""
    def row(self, variable: int) -> tuple[int, dict[int, int]]:
        """`scale` and a sum of non-basic variables that differs from `scale * variable` by a
        constant. Variables fixed outside every scope may be folded into that constant."""
