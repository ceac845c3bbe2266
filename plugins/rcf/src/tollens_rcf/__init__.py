"""Real closed fields: non-linear real arithmetic, with quantifiers. Terms come from tollens_lra."""

from typing import TYPE_CHECKING

from tollens.plugin import lazy_exports

if TYPE_CHECKING:
    from tollens_rcf.algebraic import Algebraic, root_of
    from tollens_rcf.elimination import eliminate_quantifiers

__all__ = ["Algebraic", "eliminate_quantifiers", "root_of"]

__getattr__ = lazy_exports(
    __name__, {"algebraic": ["Algebraic", "root_of"], "elimination": ["eliminate_quantifiers"]}
)
