"""Numbers as SMT-LIB text, of any length.

Python refuses to convert between int and str beyond a few thousand digits, so long numbers are
taken in halves.
"""

from fractions import Fraction

_SAFE_DIGITS = 600  # below the lowest limit that Python can be given
_SAFE = 10**_SAFE_DIGITS


def read_integer(digits: str) -> int:
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return read_integer(digits[:-half]) * scale + read_integer(digits[-half:])


def read_decimal(text: str) -> Fraction:
    whole, _, places = text.partition(".")
    return Fraction(read_integer(whole + places), 10 ** len(places))


def _digits(number: int) -> str:
    if number < _SAFE:
        return str(number)
    half = number.bit_length() * 3 // 20
    high, low = divmod(number, 10**half)
    return _digits(high) + _digits(low).zfill(half)


def show_number(number: int | Fraction, suffix: str) -> str:
    top, bottom = number.as_integer_ratio()
    text = _digits(abs(top)) + suffix
    if bottom != 1:
        text = f"(/ {text} {_digits(bottom)}{suffix})"
    return f"(- {text})" if top < 0 else text
