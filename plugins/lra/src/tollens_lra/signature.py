"""The vocabulary of the reals, with its rewrite rules attached, and Python's constructors."""

from collections.abc import Iterable

from tollens import Const, SortError, Term
from tollens.plugin import Signature
from tollens_lra import rewrite
from tollens_lra.numerals import read_decimal
from tollens_lra.operators import (
    ADD,
    CHAINED_DIVIDE,
    DIVIDE,
    GE,
    GT,
    LE,
    LT,
    MONOMIAL,
    MUL,
    NEGATE,
    POWER,
    QUOTIENT,
    SUB,
)
from tollens_lra.sorts import REAL, REALS, TO_REAL, NumberSort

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
    "SIGNATURE",
    "SUB",
    "TO_REAL",
    "Real",
    "RealVal",
    "Reals",
    "Sum",
    "integer_sort",
]

ADD.rewrite = SUB.rewrite = rewrite.addition
MUL.rewrite = MONOMIAL.rewrite = rewrite.multiplication
LE.rewrite = LT.rewrite = GE.rewrite = GT.rewrite = rewrite.comparison
DIVIDE.rewrite, QUOTIENT.rewrite = rewrite.division, rewrite.quotient

_OPERATORS = ADD, SUB, MUL, CHAINED_DIVIDE, POWER, LE, LT, GE, GT


def _equip(sort: NumberSort) -> NumberSort:
    """Give a sort the normal form and the Python spellings, some of which SMT-LIB lacks."""
    sort.rewrite = rewrite.equality
    Signature([sort], [*_OPERATORS, NEGATE])
    return sort


SIGNATURE = Signature(
    [_equip(REALS)],
    _OPERATORS,
    {
        "numeral": REALS.read_numeral,
        "decimal": lambda text: REALS.number(read_decimal(text)),
        "symbol": REALS.read_negative,
    },
)


def integer_sort(name: str, theory: str) -> NumberSort:
    """A sort of integers on which these operators work, for a theory that extends this one."""
    return _equip(NumberSort(name, theory=theory, integral=True))


def Real(name: str) -> Term:
    """A real unknown."""
    return Const(name, REAL)


def Reals(names: str) -> list[Term]:
    """Real unknowns, for names with spaces between them."""
    return [Real(name) for name in names.split()]


def RealVal(value: object) -> Term:
    """The term for an int, a Fraction, or a float read as the decimal that it prints as."""
    if isinstance(value, Term) or (term := REALS.convert(REAL, value)) is None:
        raise SortError(f"a Real value needs an int, a Fraction or a float, not {value!r}")
    return term


def Sum(*args: object) -> Term:
    """The sum of the arguments, or of one iterable. One of them at least must be a term."""
    if len(args) == 1 and not isinstance(args[0], Term) and isinstance(args[0], Iterable):
        args = tuple(args[0])
    return ADD(*args)
