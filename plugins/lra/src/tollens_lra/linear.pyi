from fractions import Fraction
from typing import TypeAlias, TypeVar

from tollens import Sort, Term

_Number: TypeAlias = int | Fraction
_Key = TypeVar("_Key")

def plain(number: _Number) -> _Number: ...
def divided(dividend: _Number, divisor: _Number) -> _Number: ...
def is_linear(term: Term) -> bool: ...
def linear_form(term: Term, subtrahend: Term | None = None) -> tuple[dict[Term, _Number], _Number]:
    """The coefficients of the unknowns of a rewritten term, less another, and the constant."""

def linear_term(coefficients: dict[Term, _Number], constant: _Number, sort: Sort) -> Term:
    """The term of this sort for a linear form."""

def primitive(
    coefficients: dict[_Key, _Number], leader: _Key
) -> tuple[dict[_Key, int], _Number]: ...
