from collections.abc import Callable, Iterable, Mapping
from typing import Any

from tollens._budget import Budget
from tollens._sat.step import Step
from tollens._sat.theories import Theories

class Engine:
    guide: Callable[[], int] | None
    """Asked before each free decision, until it gives an open literal or 0."""
    pause: Callable[[], float | None] | None
    """Called between decisions. It gives the seconds until the next call, or None to stop."""
    def __init__(self, budget: Budget, options: Mapping[str, Any]) -> None: ...
    def restrict(self, **rules: bool) -> None:
        """Do without parts of CDCL(T), named as in `Rules`. Call it before the first clause."""
    def prove(self, write: Callable[[bytes], object], annotated: bool) -> None:
        """Write DRAT; if `annotated`, with given clauses and lemmas. Before the first clause."""
    def observe(self, report: Callable[[Step], object]) -> None:
        """Report every step. Call it before the first clause."""
    @property
    def theories(self) -> Theories: ...
    @property
    def variables(self) -> int: ...
    @property
    def failed(self) -> list[int]:
        """After False: assumptions that cannot all hold."""
    @property
    def reason(self) -> str | None:
        """After None: why the search ended, which is "paused" if `pause` stopped it."""
    def new_variable(self) -> int: ...
    def add_clause(self, numbers: Iterable[int], removable: bool = False) -> None: ...
    def solve(self, assumptions: Iterable[int] = (), conflicts: int | None = None) -> bool | None:
        """After True, the assignment stands until `rewind`, `add_clause` or `solve`."""
    def truth(self, number: int) -> bool | None: ...
    def rewind(self) -> None: ...
    def learned_clauses(self) -> list[list[int]]: ...
    def take_learned(self) -> list[list[int]]:
        """The facts, and the short clauses learned under a `pause`, since the last call."""
    def adopt(self, numbers: list[int]) -> bool:
        """Queue a clause as if it were learned, unless it names an eliminated variable."""
    def look_ahead(self, is_eligible: Callable[[int], bool]) -> int:
        """After a pause has stopped a search: a literal on which to split it, or 0."""
    def statistics(self) -> dict[str, int]: ...
