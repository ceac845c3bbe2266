from collections.abc import Iterable, Mapping

from tollens._languages.forms import Annotation
from tollens._languages.lexer import Lexer
from tollens._languages.symbols import SortMaker, Symbols
from tollens._terms.operator import Operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term

class Reader(Lexer):
    """The rest of the current command, for a command or a special form to read."""

    _symbols: Symbols
    _annotations: list[Annotation]
    """The `!` terms that this command has held so far."""
    def _next_command(self) -> str | None:
        """Leave what remains of this command, and take the name of the next. None at the end."""
    def sort(self, parameters: Mapping[str, Sort] | None = None) -> Sort: ...
    def term(self, sort: Sort | None = None) -> Term:
        """A term, which must have or convert to `sort` where that is given."""
    def declare(self, name: str, meaning: Term | Operator, *, built_in: bool = False) -> None:
        """Give a name a meaning until its scope ends. A name that is taken is an error.

        An operator that is `built_in` stays, and a script's own name hides it, as a theory's.
        """
    def declare_sort(self, name: str, maker: SortMaker) -> None: ...
    def bind(self, names: Iterable[str], terms: Iterable[Term]) -> int:
        """Give names a local meaning, until `unbind` gets the mark that this returns."""
    def unbind(self, mark: int) -> None: ...
