"""The operators of FixedSizeBitVectors and QF_BV (SMT-LIB 2.7): their sorts and their meanings.

Each meaning is stated on Python ints. None goes through a rewrite rule or a circuit, so that
checking a model checks those.
"""

import operator
from collections.abc import Callable
from typing import Any

from tollens import BOOL, MissingPluginError, Sort, SortError, Term
from tollens.plugin import Operator
from tollens_bv.sort import BITVEC, MOST_BITS, ones, sign_bit, sort_of_width, width

_Sorts = tuple[Sort, ...]
_Rank = Callable[[_Sorts, tuple[Any, ...]], Sort | None]

_MOST_CONVERTED_BITS = 1 << 14  # the weights of the bits take space that is quadratic in this

OPERATORS: list[Operator] = []


def _define(name: str, rank: _Rank, evaluate: Callable[..., Any], **details: Any) -> Operator:
    OPERATORS.append(Operator(name, rank, theory="bv", evaluate=evaluate, **details))
    return OPERATORS[-1]


def _alike(count: int, result: Sort | None = None, *, or_more: bool = False) -> _Rank:
    """The rank of an operator whose arguments have one width, as by default its result does."""

    def rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
        enough = len(sorts) >= count if or_more else len(sorts) == count
        if enough and sorts[0].constructor is BITVEC and sorts.count(sorts[0]) == len(sorts):
            return result or sorts[0]
        return None

    return rank


def _indexed(result_width: Callable[..., int]) -> _Rank:
    def rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
        if len(sorts) != 1 or sorts[0].constructor is not BITVEC:
            return None
        if not all(type(index) is int and index >= 0 for index in indices):
            raise SortError("the indices of a bit-vector operator are numerals, from 0 up")
        return sort_of_width(result_width(sorts[0].indices[0], *indices))

    return rank


def _joined(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    if sorts and all(sort.constructor is BITVEC for sort in sorts):
        return sort_of_width(sum(sort.indices[0] for sort in sorts))
    return None


def _sliced(bits: int, high: int, low: int) -> int:
    if not bits > high >= low:
        raise SortError(
            f"(_ extract {high} {low}) does not fit (_ BitVec {bits}): "
            f"the indices must be at most {bits - 1}, the higher one first"
        )
    return high - low + 1


def _doubled(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    """The rank of a test that is made on a product of twice the width."""
    if (result := _RELATION(sorts, indices)) and 2 * sorts[0].indices[0] > MOST_BITS:
        raise SortError(f"a product can be tested for overflow at up to {MOST_BITS // 2} bits")
    return result


_BIT = sort_of_width(1)
_UNARY, _BINARY, _CHAIN = _alike(1), _alike(2), _alike(2, or_more=True)
_RELATION = _alike(2, BOOL)


def _signed(term: Term, value: int) -> int:
    return value - 2 * (value & sign_bit(term))


def _wrapping(function: Callable[[int, int], int]) -> Callable[..., int]:
    def evaluate(term: Term, result: int, *others: int) -> int:
        mask = ones(term)
        for other in others:
            result = function(result, other) & mask
        return result

    return evaluate


def _on_signed(function: Callable[[int, int], int]) -> Callable[..., int]:
    return lambda t, a, b: function(_signed(t, a), _signed(t, b)) & ones(t)


def _concat(term: Term, *values: int) -> int:
    if len(values) == 2:
        return values[0] << width(term.args[1]) | values[1]
    # Shifting each of very many parts into one number would take quadratic time.
    parts = zip(term.args, values, strict=True)
    return int("".join([f"{value:0{width(arg)}b}" for arg, value in parts]), 2)


def _rotate(term: Term, value: int, left: int) -> int:
    left %= width(term)
    return (value << left | value >> width(term) - left) & ones(term)


def _truncated_quotient(a: int, b: int) -> int:
    magnitude = abs(a) // abs(b) if b else -1
    return -magnitude if (a < 0) != (b < 0) else magnitude


CONCAT = _define("concat", _joined, _concat, associative=True)
EXTRACT = _define("extract", _indexed(_sliced), lambda t, a: a >> t.indices[1] & ones(t), indices=2)
REPEAT = _define(
    "repeat",
    _indexed(operator.mul),
    lambda t, a: int(f"{a:0{width(t.args[0])}b}" * t.indices[0], 2),
    indices=1,
)
ZERO_EXTEND = _define("zero_extend", _indexed(operator.add), lambda t, a: a, indices=1)
SIGN_EXTEND = _define(
    "sign_extend", _indexed(operator.add), lambda t, a: _signed(t.args[0], a) & ones(t), indices=1
)
_ROTATION = _indexed(lambda bits, amount: bits)
ROTATE_LEFT = _define("rotate_left", _ROTATION, lambda t, a: _rotate(t, a, t.indices[0]), indices=1)
ROTATE_RIGHT = _define(
    "rotate_right", _ROTATION, lambda t, a: _rotate(t, a, -t.indices[0]), indices=1
)

BVNOT = _define("bvnot", _UNARY, lambda t, a: a ^ ones(t), spelling="~")
BVAND = _define("bvand", _CHAIN, _wrapping(operator.and_), spelling="&", associative=True)
BVOR = _define("bvor", _CHAIN, _wrapping(operator.or_), spelling="|", associative=True)
BVXOR = _define("bvxor", _CHAIN, _wrapping(operator.xor), spelling="^", associative=True)
BVNAND = _define("bvnand", _BINARY, _wrapping(lambda a, b: ~(a & b)))
BVNOR = _define("bvnor", _BINARY, _wrapping(lambda a, b: ~(a | b)))
BVXNOR = _define("bvxnor", _BINARY, _wrapping(lambda a, b: ~(a ^ b)))
BVCOMP = _define("bvcomp", _alike(2, _BIT), lambda t, a, b: int(a == b))
# These two are not in the standard, but hardware tools write them.
BVREDOR = _define("bvredor", _alike(1, _BIT), lambda t, a: int(a != 0))
BVREDAND = _define("bvredand", _alike(1, _BIT), lambda t, a: int(a == ones(t.args[0])))

BVSHL = _define("bvshl", _BINARY, lambda t, a, b: a << min(b, width(t)) & ones(t), spelling="<<")
BVLSHR = _define("bvlshr", _BINARY, lambda t, a, b: a >> min(b, width(t)), spelling=">>")
BVASHR = _define("bvashr", _BINARY, lambda t, a, b: _signed(t, a) >> min(b, width(t)) & ones(t))

BVNEG = _define("bvneg", _UNARY, lambda t, a: -a & ones(t), spelling="-x")
BVADD = _define("bvadd", _CHAIN, _wrapping(operator.add), spelling="+", associative=True)
BVSUB = _define("bvsub", _CHAIN, _wrapping(operator.sub), spelling="-")
BVMUL = _define("bvmul", _CHAIN, _wrapping(operator.mul), spelling="*")
BVUDIV = _define("bvudiv", _BINARY, lambda t, a, b: a // b if b else ones(t), spelling="//")
BVUREM = _define("bvurem", _BINARY, lambda t, a, b: a % b if b else a, spelling="%")
BVSDIV = _define("bvsdiv", _BINARY, _on_signed(_truncated_quotient))
BVSREM = _define("bvsrem", _BINARY, _on_signed(lambda a, b: a - b * _truncated_quotient(a, b)))
BVSMOD = _define("bvsmod", _BINARY, _on_signed(lambda a, b: a % b if b else a))


def _signed_relation(name: str, holds: Callable[[int, int], bool]) -> Operator:
    return _define(
        name, _RELATION, lambda t, a, b: holds(_signed(t.args[0], a), _signed(t.args[0], b))
    )


BVULT = _define("bvult", _RELATION, lambda t, a, b: a < b, spelling="<")
BVULE = _define("bvule", _RELATION, lambda t, a, b: a <= b, spelling="<=")
BVUGT = _define("bvugt", _RELATION, lambda t, a, b: a > b, spelling=">")
BVUGE = _define("bvuge", _RELATION, lambda t, a, b: a >= b, spelling=">=")
BVSLT = _signed_relation("bvslt", operator.lt)
BVSLE = _signed_relation("bvsle", operator.le)
BVSGT = _signed_relation("bvsgt", operator.gt)
BVSGE = _signed_relation("bvsge", operator.ge)


def _unsigned_overflow(
    name: str, exact: Callable[[int, int], int], rank: _Rank = _RELATION
) -> Operator:
    return _define(name, rank, lambda t, a, b: not 0 <= exact(a, b) <= ones(t.args[0]))


def _signed_overflow(name: str, exact: Callable[..., int], rank: _Rank = _RELATION) -> Operator:
    def evaluate(term: Term, *values: int) -> bool:
        arg = term.args[0]
        return not -sign_bit(arg) <= exact(*(_signed(arg, each) for each in values)) < sign_bit(arg)

    return _define(name, rank, evaluate)


BVUADDO = _unsigned_overflow("bvuaddo", operator.add)
BVUSUBO = _unsigned_overflow("bvusubo", operator.sub)
BVUMULO = _unsigned_overflow("bvumulo", operator.mul, _doubled)
BVNEGO = _signed_overflow("bvnego", operator.neg, _alike(1, BOOL))
BVSADDO = _signed_overflow("bvsaddo", operator.add)
BVSSUBO = _signed_overflow("bvssubo", operator.sub)
BVSMULO = _signed_overflow("bvsmulo", operator.mul, _doubled)
BVSDIVO = _signed_overflow("bvsdivo", lambda a, b: _truncated_quotient(a, b) if b else 0)


def _integers(name: str, bits: int) -> Sort:
    try:
        from tollens_lia import INT
    except ImportError:
        raise MissingPluginError(f"{name} needs the theory lia: install tollens-lia") from None
    if bits > _MOST_CONVERTED_BITS:
        raise SortError(f"{name} takes at most {_MOST_CONVERTED_BITS} bits, not {bits}")
    return INT


def _to_number(name: str, evaluate: Callable[[Term, int], int]) -> Operator:
    def rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
        return _UNARY(sorts, indices) and _integers(name, sorts[0].indices[0])

    return _define(name, rank, evaluate)


def _from_number(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    if type(indices[0]) is not int:
        raise SortError("the index of int_to_bv is a width, which is a numeral")
    result = sort_of_width(indices[0])
    return result if sorts == (_integers("int_to_bv", indices[0]),) else None


UBV_TO_INT = _to_number("ubv_to_int", lambda t, a: a)
SBV_TO_INT = _to_number("sbv_to_int", lambda t, a: _signed(t.args[0], a))
INT_TO_BV = _define("int_to_bv", _from_number, lambda t, n: n & ones(t), indices=1)
