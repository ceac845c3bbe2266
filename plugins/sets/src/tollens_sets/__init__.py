"""Finite sets. `a | b`, `a & b`, `a - b` and `a <= b` mean what they do for Python's sets."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_sets.signature import Card, EmptySet, Insert, Member, Set, SetSort, Singleton

__all__ = ["Card", "EmptySet", "Insert", "Member", "Set", "SetSort", "Singleton"]

__getattr__ = lazy_exports(__name__, {"signature": __all__})
