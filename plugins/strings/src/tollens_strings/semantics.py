"""What the standard's functions give, at their edges too, on Python's own values."""

from collections.abc import Iterable
from itertools import islice

from tollens import TollensError
from tollens_strings.matcher import Matcher
from tollens_strings.regular.expressions import CHARACTERS
from tollens_strings.values import Language

_LONGEST = 100_000_000


def _check_length(length: int) -> None:
    if length > _LONGEST:
        raise TollensError(f"a string would have more than {_LONGEST} characters")


def concatenation(*parts: str) -> str:
    _check_length(sum(map(len, parts)))
    return "".join(parts)


def substring(text: str, start: int, count: int) -> str:
    return text[start : start + count] if start >= 0 and count > 0 else ""


def index_of(text: str, pattern: str, start: int) -> int:
    return text.find(pattern, start) if 0 <= start <= len(text) else -1


def replace(text: str, pattern: str, replacement: str) -> str:
    _check_length(len(text) + (len(replacement) - len(pattern)) * (pattern in text))
    return text.replace(pattern, replacement, 1)


def replace_all(text: str, pattern: str, replacement: str) -> str:
    if not pattern:
        return text
    _check_length(len(text) + (len(replacement) - len(pattern)) * text.count(pattern))
    return text.replace(pattern, replacement)


def replace_match(text: str, language: Language, replacement: str) -> str:
    found = [(0, 0)] if "" in language else islice(Matcher(text).matches(language), 1)
    return _replaced(text, found, replacement)


def replace_matches(text: str, language: Language, replacement: str) -> str:
    return _replaced(text, Matcher(text).matches(language), replacement)


def _replaced(text: str, spans: Iterable[tuple[int, int]], replacement: str) -> str:
    pieces, done = list[str](), 0
    for start, stop in spans:
        pieces += text[done:start], replacement
        done = stop
    return concatenation(*pieces, text[done:])


def to_code(text: str) -> int:
    return ord(text) if len(text) == 1 else -1


def from_code(code: int) -> str:
    return chr(code) if 0 <= code < CHARACTERS else ""


# Python's own conversions take quadratic time, and refuse more than a few thousand digits.
def to_int(text: str) -> int:
    from gmpy2 import mpz  # type: ignore[import-untyped]

    return int(mpz(text, 10)) if text.isascii() and text.isdigit() else -1


def from_int(number: int) -> str:
    from gmpy2 import mpz

    return str(mpz(number)) if number >= 0 else ""
