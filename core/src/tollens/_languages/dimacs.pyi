from collections.abc import Callable

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._errors import InputError

def read_dimacs(
    data: bytes, name: str, budget: Budget, warn: Callable[[InputError], None]
) -> tuple[Cnf, int]:
    """The clauses, and how many variables a model should list."""
