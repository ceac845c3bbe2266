"""Linear integer arithmetic, and its mixture with the reals."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_lia.signature import (
        INT,
        Divisible,
        Int,
        Ints,
        IntVal,
        IsInt,
        Sum,
        ToInt,
        ToReal,
    )

__all__ = [
    "INT",
    "Divisible",
    "Int",
    "IntVal",
    "Ints",
    "IsInt",
    "Sum",
    "ToInt",
    "ToReal",
]

__getattr__ = lazy_exports(__name__, {"signature": __all__})
