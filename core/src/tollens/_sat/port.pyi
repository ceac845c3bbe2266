from array import array
from collections.abc import Callable, Iterable

from tollens._sat.theories import Link
from tollens._sat.verdict import Verdict

class Port(Link):
    def _connect(self, theory: object, rank: int) -> None: ...
    def _blame(self, error: Exception) -> Exception: ...
    def _vouching(self, action: Callable[..., object], *args: object) -> None: ...
    def _counters(self) -> dict[str, int]: ...
    @property
    def level(self) -> int:
        """The current decision level. What holds at level 0 holds for good."""
    def new_literal(self, count: int = 1) -> int:
        """The first of `count` consecutive new variables that stand for no term."""
    def watch(self, literal: int) -> None:
        """Have `propagate` told whenever this literal's variable is assigned, either way.

        If it is assigned already, the next `propagate` says so, even if it has said so before.
        """
    def wake(self) -> None:
        """Have `propagate` called before the next decision, even with no literals."""
    def truth(self, literal: int) -> bool | None: ...
    def is_fixed(self, literal: int) -> bool:
        """Whether it is assigned, either way, at level 0."""
    def imply(self, literal: int, reasons: Iterable[int]) -> bool:
        """Assign a literal that follows from true ones. False means a conflict: stop and return."""
    def imply_lazily(self, literal: int, token: object) -> bool:
        """As `imply`, but the engine calls `explain(literal, token)` if it needs the reasons."""
    def conflict(self, literals: Iterable[int]) -> None:
        """Report true literals that cannot all hold."""
    def lemma(self, literals: Iterable[int], removable: bool = False) -> None:
        """Add a clause that is valid in the theory. It takes effect when the theory returns."""
    def lemmas_from(self, numbers: array[int] | memoryview) -> None:
        """Add many lemmas from a buffer of C ints, each clause ended by 0."""
    def prefer_phase(self, literal: int) -> None:
        """Try this sign first when its variable is next decided."""
    def choose_phase(self, literal: int) -> None:
        """Have the theory's `phase` asked whenever this variable is decided."""
    def on_undo(self, action: Callable[[], object]) -> None:
        """Run `action` when the search leaves the current level, the latest first."""
    def unknown(self, reason: str) -> Verdict:
        """For `final_check` to return when the theory cannot tell."""
