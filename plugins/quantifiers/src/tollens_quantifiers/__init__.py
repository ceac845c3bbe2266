"""Quantifiers, and recursive functions."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_quantifiers.signature import Definition

__all__ = ["Definition"]

__getattr__ = lazy_exports(__name__, {"signature": __all__})
