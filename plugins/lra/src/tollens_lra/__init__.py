"""Linear real arithmetic. Other theories build on the `Simplex` and on `LraTheory`."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_lra.linear import linear_form, linear_term
    from tollens_lra.signature import (
        ADD,
        DIVIDE,
        GE,
        GT,
        LE,
        LT,
        MONOMIAL,
        MUL,
        QUOTIENT,
        REAL,
        SUB,
        TO_REAL,
        Real,
        Reals,
        RealVal,
        Sum,
        integer_sort,
    )
    from tollens_lra.simplex import Simplex
    from tollens_lra.theory import LraTheory, arithmetic_of

__all__ = [
    "ADD",
    "DIVIDE",
    "GE",
    "GT",
    "LE",
    "LT",
    "MONOMIAL",
    "MUL",
    "QUOTIENT",
    "REAL",
    "SUB",
    "TO_REAL",
    "LraTheory",
    "Real",
    "RealVal",
    "Reals",
    "Simplex",
    "Sum",
    "arithmetic_of",
    "integer_sort",
    "linear_form",
    "linear_term",
]

__getattr__ = lazy_exports(
    __name__,
    {
        "signature": __all__,  # but for those that follow
        "linear": ["linear_form", "linear_term"],
        "simplex": ["Simplex"],
        "theory": ["LraTheory", "arithmetic_of"],
    },
)
