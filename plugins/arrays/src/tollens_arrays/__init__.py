"""Extensional arrays. `array[index]` reads one."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_arrays.signature import Array, ArraySort, ConstArray, Select, Store
    from tollens_arrays.values import ArrayValue

__all__ = ["Array", "ArraySort", "ArrayValue", "ConstArray", "Select", "Store"]

__getattr__ = lazy_exports(
    __name__,
    {
        "signature": ["Array", "ArraySort", "ConstArray", "Select", "Store"],
        "values": ["ArrayValue"],
    },
)
