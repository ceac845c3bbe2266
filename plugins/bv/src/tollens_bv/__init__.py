"""Fixed-size bit-vectors."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_bv.constructors import (
        AddOverflows,
        BitVec,
        BitVecSort,
        BitVecToInt,
        BitVecVal,
        Concat,
        Extract,
        IntToBitVec,
        MulOverflows,
        Repeat,
        RotateLeft,
        RotateRight,
        SignedAddOverflows,
        SignedDiv,
        SignedDivOverflows,
        SignedGreater,
        SignedGreaterEqual,
        SignedLess,
        SignedLessEqual,
        SignedMod,
        SignedMulOverflows,
        SignedNegOverflows,
        SignedRem,
        SignedShiftRight,
        SignedSubOverflows,
        SignedToInt,
        SignExtend,
        SubOverflows,
        ZeroExtend,
        to_signed,
    )

__all__ = [
    "AddOverflows",
    "BitVec",
    "BitVecSort",
    "BitVecToInt",
    "BitVecVal",
    "Concat",
    "Extract",
    "IntToBitVec",
    "MulOverflows",
    "Repeat",
    "RotateLeft",
    "RotateRight",
    "SignExtend",
    "SignedAddOverflows",
    "SignedDiv",
    "SignedDivOverflows",
    "SignedGreater",
    "SignedGreaterEqual",
    "SignedLess",
    "SignedLessEqual",
    "SignedMod",
    "SignedMulOverflows",
    "SignedNegOverflows",
    "SignedRem",
    "SignedShiftRight",
    "SignedSubOverflows",
    "SignedToInt",
    "SubOverflows",
    "ZeroExtend",
    "to_signed",
]

__getattr__ = lazy_exports(__name__, {"constructors": __all__})
