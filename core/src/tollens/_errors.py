"""The exceptions that Tollens raises on purpose, and phrases for their messages."""

from collections.abc import Iterable


class TollensError(Exception):
    """Something that the user can mend. The message says what."""


class SortError(TollensError, TypeError):
    """An operator got arguments of the wrong number or sort."""


class MissingPluginError(TollensError):
    """The problem needs a plugin that is not installed, or that was left out."""


class PluginError(TollensError):
    """A plugin broke a rule of the interface, or raised an exception."""


class UndecidedError(TollensError):
    """A question needs a yes or a no, and the solver has answered `unknown`."""


class InputError(TollensError):
    """Bad text, with its place."""

    def __init__(self, cause: str, source: str, line: int, column: int) -> None:
        super().__init__(cause, source, line, column)
        self.cause, self.source, self.line, self.column = cause, source, line, column

    def __str__(self) -> str:
        return f"{self.source}:{self.line}:{self.column}: {self.cause}"


class Interrupted(BaseException):
    """A limit was reached; the argument is the reason for `unknown`.

    Like KeyboardInterrupt, it is no Exception, so that a plugin's handlers let it through.
    """


def blamed(culprit: str, error: Exception) -> Exception:
    """What to raise for an exception from a plugin's code. One that is no crash stays as it is."""
    if isinstance(error, (TollensError, MemoryError)):
        return error
    named = PluginError(f"{culprit}: {type(error).__name__}: {error}")
    named.__cause__ = error
    return named


def nearest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    from difflib import get_close_matches

    word, known = word[:100], list(known)
    letters = sorted(word.lower())  # a short word in the wrong case or order is not close enough
    close = [each for each in known if len(each) == len(word) and sorted(each.lower()) == letters]
    close = get_close_matches(word, close or known, n=1, cutoff=0 if close else 0.7)
    return f"; did you mean {close[0]}?" if close else ""


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
