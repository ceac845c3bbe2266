"""The sorts `(_ BitVec width)` and their literals. A value is an int from 0 to 2**width - 1."""

from collections.abc import Callable
from functools import cache
from typing import Any

from tollens import Sort, SortError, Term
from tollens.plugin import SortConstructor, Value

MOST_BITS = 1 << 20
_MOST_DIGITS_AT_ONCE = 600  # Python can be set to refuse more than 640


def _check(sort: Sort) -> None:
    if not 1 <= sort.indices[0] <= MOST_BITS:
        raise SortError(f"a bit-vector has from 1 to {MOST_BITS} bits, not {sort.indices[0]}")


def _show(sort: Sort, value: int) -> str:
    bits = sort.indices[0]
    return f"#b{value:0{bits}b}" if bits % 4 else f"#x{value:0{bits // 4}x}"


def _convert(sort: Sort, thing: Any) -> Term | None:
    """A Python int that fits, as an unsigned or a signed number."""
    size = 1 << sort.indices[0]
    if type(thing) is int and -size <= 2 * thing < 2 * size:
        return Value(thing % size, sort)
    return None


BITVEC = SortConstructor(
    "BitVec",
    theory="bv",
    indices=1,
    values=lambda sort: iter(range(1 << sort.indices[0])),
    cardinality=lambda sort: 1 << sort.indices[0],
    show=_show,
    check=_check,
    convert=_convert,
    folds=True,
)


@cache
def sort_of_width(bits: int) -> Sort:
    return BITVEC(indices=(bits,))


def width(term: Term) -> int:
    return term.sort.indices[0]


def ones(term: Term) -> int:
    """The greatest value of a term's sort."""
    return (1 << term.sort.indices[0]) - 1


def sign_bit(term: Term) -> int:
    return 1 << term.sort.indices[0] - 1


def word(value: int, bits: int) -> Term:
    """The term for any int, modulo 2**bits."""
    sort = sort_of_width(bits)
    return Value(value & (1 << bits) - 1, sort)


def like(term: Term, value: int) -> Term:
    """The term for any int, at another term's width."""
    sort = term.sort
    return Value(value & (1 << sort.indices[0]) - 1, sort)


def _decimal(digits: str) -> int:
    if len(digits) <= _MOST_DIGITS_AT_ONCE:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return _decimal(digits[:-half]) * scale + _decimal(digits[-half:])


def _read_indexed(name: str, indices: tuple[Any, ...]) -> Term | None:
    digits = name[2:]
    if not (name.startswith("bv") and digits.isascii() and digits.isdigit()):
        return None
    if len(indices) != 1 or type(indices[0]) is not int:
        raise SortError("a bit-vector literal is written (_ bvN width), with one numeral for width")
    if len(digits) > MOST_BITS // 3:
        raise SortError(f"this literal has more than the {MOST_BITS} bits that a bit-vector can")
    return word(_decimal(digits), indices[0])


LITERALS: dict[str, Callable[..., Term | None]] = {
    "binary": lambda digits: word(int(digits, 2), len(digits)),
    "hexadecimal": lambda digits: word(int(digits, 16), 4 * len(digits)),
    "indexed": _read_indexed,
}
