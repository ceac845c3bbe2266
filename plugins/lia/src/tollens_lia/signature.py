"""The vocabulary of the integers, and Python's constructors. `+ - * <=` and their kin are lra's."""

from functools import reduce
from math import floor
from typing import Any

from tollens import BOOL, Const, If, Sort, SortError, Term, TollensError
from tollens.plugin import UNSPECIFIED, Operator, Signature
from tollens_lia import rewrite
from tollens_lra import REAL, TO_REAL, Sum, integer_sort

__all__ = [
    "DIV",
    "INT",
    "MOD",
    "POWER",
    "SIGNATURE",
    "TO_INT",
    "Divisible",
    "Int",
    "IntVal",
    "Ints",
    "IsInt",
    "Sum",
    "ToInt",
    "ToReal",
]

_INTEGERS = integer_sort("Int", "lia")
INT = _INTEGERS()
_LONGEST_POWER = 1 << 22  # bits


def _remainder(term: Term, dividend: int, divisor: int) -> Any:
    return dividend % abs(divisor) if divisor else UNSPECIFIED


def _quotient(term: Term, dividend: int, divisor: int) -> Any:
    return (dividend - dividend % abs(divisor)) // divisor if divisor else UNSPECIFIED


def _power(term: Term, base: int, exponent: int) -> Any:
    if abs(base) < 2 and exponent:
        return base ** (2 - exponent % 2)
    if (base.bit_length() - 1) * abs(exponent) > _LONGEST_POWER:
        raise TollensError(f"this power is over the limit of {_LONGEST_POWER} bits")
    return base ** abs(exponent)


def _exponentiation(base: Term, exponent: Term) -> Term:
    power = POWER(base, _ABS(exponent))
    return If(exponent >= 0, power, DIV(1, power))


def _signed_remainder(dividend: Term, divisor: Term) -> Term:
    return If(divisor >= 0, MOD(dividend, divisor), -MOD(dividend, divisor))


def _chain(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    return INT if sorts.count(INT) == len(sorts) >= 2 else None


def _magnitude(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    return sorts[0] if sorts in ((INT,), (REAL,)) else None


def _divisible(divisor: object, term: Term) -> Term:
    if type(divisor) is not int or divisor <= 0:
        raise SortError(f"divisible needs a positive numeral as its index, not {divisor!r}")
    return MOD(term, divisor) == 0


DIV = Operator(
    "div", (INT, INT, INT), theory="lia", evaluate=_quotient, rewrite=rewrite.quotient, partial=True
)
MOD = Operator(
    "mod",
    (INT, INT, INT),
    theory="lia",
    evaluate=_remainder,
    rewrite=lambda term: rewrite.remainder(term, DIV),
    spelling="%",
    partial=True,
)
POWER = Operator("**", (INT, INT, INT), theory="lia", evaluate=_power, rewrite=rewrite.power)
"""Its exponent is never negative: the standard's `**` expands to this and a division."""
TO_INT = Operator(
    "to_int",
    (REAL, INT),
    theory="lia",
    evaluate=lambda term, value: floor(value),
    rewrite=rewrite.integer_part,
)
_CHAINED_DIV = Operator(
    "div", _chain, theory="lia", expand=lambda *args: reduce(DIV, args), spelling="//"
)
_ABS = Operator(
    "abs",
    _magnitude,
    theory="lra",
    evaluate=lambda term, value: -value if value < 0 else value,
    rewrite=rewrite.magnitude,
    spelling="abs",
)
_DIVISIBLE = Operator("divisible", (INT, BOOL), theory="lia", expand=_divisible, indices=1)
_IS_INT = Operator(
    "is_int", (REAL, BOOL), theory="lia", expand=lambda term: TO_REAL(TO_INT(term)) == term
)
_EXPONENTIATION = Operator("**", (INT, INT, INT), theory="lia", expand=_exponentiation)
# As in z3, `rem` has the sign of its divisor, and `to_real` takes a real too.
_REM = Operator("rem", (INT, INT, INT), theory="lia", expand=_signed_remainder)
_AS_REAL = Operator("to_real", (REAL, REAL), theory="lra", expand=lambda term: term)

SIGNATURE = Signature(
    [_INTEGERS],
    [_CHAINED_DIV, MOD, _ABS, _DIVISIBLE, _EXPONENTIATION, _REM, _AS_REAL, TO_INT, _IS_INT],
    {"numeral": _INTEGERS.read_numeral, "symbol": _INTEGERS.read_negative},
)


def Int(name: str) -> Term:
    """An integer unknown."""
    return Const(name, INT)


def Ints(names: str) -> list[Term]:
    """Integer unknowns, for names with spaces between them."""
    return [Int(name) for name in names.split()]


def IntVal(value: object) -> Term:
    """The term for an int."""
    if (term := _INTEGERS.convert(INT, value)) is None:
        raise SortError(f"an Int value needs an int, not {value!r}")
    return term


def ToReal(term: object) -> Term:
    return TO_REAL(term if isinstance(term, Term) else IntVal(term))


def ToInt(term: object) -> Term:
    """The greatest integer that is not above a real."""
    return TO_INT(term)


def IsInt(term: object) -> Term:
    return _IS_INT(term)


def Divisible(term: object, divisor: int) -> Term:
    """The term is a multiple of a positive int."""
    return _DIVISIBLE(term, indices=(divisor,))
