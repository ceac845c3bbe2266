from collections.abc import Callable

from tollens._budget import Budget
from tollens._errors import InputError

class Lexer:
    """Each method that takes a token raises InputError where the next one is of another kind."""

    def __init__(
        self, data: bytes, source: str, more: Callable[[], bytes] | None, budget: Budget
    ) -> None:
        """`more` gives further text, as soon as there is any, and b"" at the end."""
    def _take_all(self) -> None:
        """Read the whole text as if it were the inside of one command."""
    def _command_error(self, cause: str) -> InputError: ...
    @property
    def source(self) -> str: ...
    @property
    def offset(self) -> int:
        """The place of the next token, good until the command ends."""
    @property
    def next_kind(self) -> str:
        """One of (, ), symbol, keyword, numeral, decimal, binary, hexadecimal, string and end."""
    def error(self, cause: str, offset: int = -1) -> InputError:
        """An error to raise, placed at an offset or else at the next token."""
    def text_since(self, offset: int) -> str: ...
    def open(self, what: str = "(") -> None: ...
    def close(self) -> None: ...
    def closes(self) -> bool:
        """Take a closing bracket, if that is next."""
    def symbol(self) -> str: ...
    def keyword(self) -> str: ...
    def string(self) -> str: ...
    def numeral(self) -> int: ...
    def skip(self) -> str:
        """Take one token or bracketed group, and return it as it was written."""
