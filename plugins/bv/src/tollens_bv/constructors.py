"""Bit-vectors for Python users. Python's own operators have their unsigned meanings."""

from collections.abc import Callable

from tollens import Const, Sort, SortError, Term
from tollens.plugin import Operator
from tollens_bv import operators as op
from tollens_bv.signature import SIGNATURE

(_BITVEC,) = SIGNATURE.sorts


def BitVecSort(width: int) -> Sort:
    return _BITVEC(indices=(width,))


def BitVec(name: str, width: int) -> Term:
    """An unknown of so many bits."""
    return Const(name, BitVecSort(width))


def BitVecVal(value: int, width: int) -> Term:
    """The term for a number that fits the width, as an unsigned or a signed one."""
    sort = BitVecSort(width)
    if (term := _BITVEC.convert(sort, value)) is None:
        raise SortError(f"the value is not an int that fits in {width} bits")
    return term


def to_signed(value: int, width: int) -> int:
    """A model's value, read in two's complement."""
    return value - (value >> width - 1 << width)


def Concat(*parts: Term) -> Term:
    """The most significant part first."""
    if not all(isinstance(part, Term) for part in parts):
        raise SortError("Concat takes terms, since a number has no width: use BitVecVal")
    return op.CONCAT(*parts)


def Extract(high: int, low: int, term: Term) -> Term:
    """The bits from `high` down to `low`, both included. Bit 0 is the least significant."""
    return op.EXTRACT(term, indices=(high, low))


def _indexed(operator: Operator) -> Callable[[int, Term], Term]:
    return lambda count, term: operator(term, indices=(count,))


ZeroExtend, SignExtend, Repeat = map(_indexed, (op.ZERO_EXTEND, op.SIGN_EXTEND, op.REPEAT))
RotateLeft, RotateRight = map(_indexed, (op.ROTATE_LEFT, op.ROTATE_RIGHT))


SignedLess, SignedLessEqual = op.BVSLT, op.BVSLE
SignedGreater, SignedGreaterEqual = op.BVSGT, op.BVSGE
SignedDiv, SignedRem, SignedMod, SignedShiftRight = op.BVSDIV, op.BVSREM, op.BVSMOD, op.BVASHR

AddOverflows, SubOverflows, MulOverflows = op.BVUADDO, op.BVUSUBO, op.BVUMULO
SignedAddOverflows, SignedSubOverflows, SignedMulOverflows = op.BVSADDO, op.BVSSUBO, op.BVSMULO
SignedDivOverflows, SignedNegOverflows = op.BVSDIVO, op.BVNEGO
BitVecToInt, SignedToInt = op.UBV_TO_INT, op.SBV_TO_INT


def IntToBitVec(number: Term, width: int) -> Term:
    """An integer modulo 2**width. Like `BitVecToInt` and `SignedToInt`, it needs tollens-lia."""
    return op.INT_TO_BV(number, indices=(width,))
