"""Sorts of numbers. Real is one, and the arithmetic operators take any other that a plugin adds."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import isfinite
from numbers import Integral, Rational
from typing import Any, TypeAlias

from tollens import Sort, SortError, Term
from tollens.plugin import Operator, SortConstructor, Value
from tollens_lra.numerals import read_decimal, read_integer, show_number

Number: TypeAlias = int | Fraction


class NumberSort(SortConstructor):
    """The rationals, whose values are Fractions, or the integers, whose values are ints."""

    def __init__(self, name: str, *, theory: str, integral: bool) -> None:
        super().__init__(
            name,
            theory=theory,
            values=self._values,
            show=self._show,
            convert=self._convert,
            folds=True,
        )
        self.integral = integral
        self.number = lru_cache(maxsize=1024)(self._number)
        """The term for a value. Coefficients recur, and a Fraction is slow to make and to hash."""

    def read_numeral(self, digits: str) -> Term:
        return self.number(read_integer(digits))

    def read_negative(self, name: str) -> Term | None:
        """-5 and -2.5 are symbols by the standard, but other solvers read them as numbers."""
        whole, point, places = name[1:].partition(".")
        if name[:1] != "-" or not name.isascii() or not whole.isdigit():
            return None
        if not point:
            return self.number(-read_integer(whole))
        return (
            self.number(-read_decimal(name[1:])) if places.isdigit() and not self.integral else None
        )

    def _number(self, value: Number) -> Term:
        return Value(int(value) if self.integral else Fraction(value), self())

    def _values(self, sort: Sort) -> Iterator[Number]:
        for step in count():
            whole = (step + 1) // 2 if step % 2 else -step // 2
            yield whole if self.integral else Fraction(whole)

    def _show(self, sort: Sort, value: Any) -> str:
        if not isinstance(value, int | Fraction):  # an extension's number, such as a root
            return str(value)
        return show_number(value, "" if self.integral else ".0")

    def _convert(self, sort: Sort, thing: object) -> Term | None:
        if isinstance(thing, Term):
            if self.integral or not is_integral(thing.sort):
                return None
            return self.number(thing.value) if thing.is_value else TO_REAL(thing)
        if isinstance(thing, bool):
            return None
        if isinstance(thing, Integral):
            return self.number(int(thing))
        if self.integral:
            return None
        if isinstance(thing, Rational):
            return self.number(Fraction(int(thing.numerator), int(thing.denominator)))
        if isinstance(thing, float):
            if not isfinite(thing):
                raise SortError(f"{thing} is not a real number")
            return self.number(Fraction(repr(float(thing))))  # 0.1 means a tenth, as it was typed
        as_term = getattr(thing, "as_real_term", None)  # an extension's number, such as a root
        return as_term() if as_term else None


def is_integral(sort: Sort) -> bool:
    return isinstance(sort.constructor, NumberSort) and sort.constructor.integral


REALS = NumberSort("Real", theory="lra", integral=False)
REAL = REALS()

TO_REAL = Operator(
    "to_real",
    lambda sorts, indices: REAL if len(sorts) == 1 and is_integral(sorts[0]) else None,
    theory="lra",
    evaluate=lambda term, value: Fraction(value),
)
