from collections.abc import Callable, Iterable, Mapping

from tollens._budget import Budget
from tollens._languages.forms import Annotation
from tollens._languages.lexer import Lexer
from tollens._languages.symbols import Symbols
from tollens._terms.sort import Sort
from tollens._terms.term import Term

class Reader(Lexer):
    """The rest of the current command, for a command or a special form to read."""

    symbols: Symbols
    annotations: list[Annotation]
    """The `!` terms that this command has held so far."""
    def __init__(
        self, data: bytes, source: str, more: Callable[[], bytes] | None, budget: Budget
    ) -> None: ...
    def sort(self, parameters: Mapping[str, Sort] | None = None) -> Sort: ...
    def term(self, sort: Sort | None = None) -> Term:
        """A term, which must have or convert to `sort` where that is given."""
    def bind(self, names: Iterable[str], terms: Iterable[Term]) -> int:
        """Give names a local meaning, until `unbind` gets the mark that this returns."""
    def unbind(self, mark: int) -> None: ...
