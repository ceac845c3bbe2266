"""Algebraic datatypes: enumerations, records, lists and trees."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_datatypes.signature import (
        Constructor,
        Datatype,
        Datatypes,
        EnumSort,
        Is,
        IsSpecified,
        Selector,
    )
    from tollens_datatypes.values import DatatypeValue

__all__ = [
    "Constructor",
    "Datatype",
    "DatatypeValue",
    "Datatypes",
    "EnumSort",
    "Is",
    "IsSpecified",
    "Selector",
]

__getattr__ = lazy_exports(__name__, {"signature": __all__, "values": ["DatatypeValue"]})
