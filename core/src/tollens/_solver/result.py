"""The three answers."""

from enum import Enum
from typing import NoReturn


class Result(Enum):
    SAT = "sat"
    UNSAT = "unsat"
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return self.value

    __str__ = __repr__

    def __bool__(self) -> NoReturn:
        raise TypeError("a result has three values: compare it with sat, unsat or unknown")


sat, unsat, unknown = Result.SAT, Result.UNSAT, Result.UNKNOWN
