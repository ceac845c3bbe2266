"""Equality and uninterpreted functions. Other theories build on the `EGraph`."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_euf.egraph import EGraph
    from tollens_euf.theory import egraph_of

__all__ = ["EGraph", "egraph_of"]

__getattr__ = lazy_exports(__name__, {"egraph": ["EGraph"], "theory": ["egraph_of"]})
