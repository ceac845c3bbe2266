from collections.abc import Iterable, Iterator

from tollens._budget import Budget
from tollens._sat.engine import Engine

class Cnf:
    """Clauses over its own variables 1, 2, 3 and so on, with -v for the negation of v."""

    def __init__(self, clauses: Iterable[Iterable[int]] = ()) -> None: ...
    @property
    def variables(self) -> int: ...
    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[list[int]]: ...
    def _flatten(self) -> tuple[bytes, int, int]:
        """The arguments of `_from_flat`, which are quick to pickle."""
    @staticmethod
    def _from_flat(flat: bytes, variables: int, clauses: int) -> Cnf: ...
    def _load(self, engine: Engine, guard: int, budget: Budget) -> int:
        """Add the clauses over new variables, and return how far their numbers are shifted."""
    def _read(self, engine: Engine, offset: int) -> bytes:
        """The engine's assignment, a byte for each variable."""
    def _holds(self, values: bytes) -> bool: ...
