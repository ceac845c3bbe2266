"""What the standard's functions give, at their edges too, on Python's own values."""

from decimal import Decimal

from tollens_strings.regular.derivatives import derivative
from tollens_strings.regular.expressions import CHARACTERS, NOTHING, Regex, between


def common_prefix(left: str, right: str) -> int:
    """Its length."""
    for place, (one, other) in enumerate(zip(left, right, strict=False)):
        if one != other:
            return place
    return min(len(left), len(right))


def substring(text: str, start: int, count: int) -> str:
    return text[start : start + count] if start >= 0 and count > 0 else ""


def index_of(text: str, pattern: str, start: int) -> int:
    return text.find(pattern, start) if 0 <= start <= len(text) else -1


def replace(text: str, pattern: str, replacement: str) -> str:
    return text.replace(pattern, replacement, 1)


def replace_all(text: str, pattern: str, replacement: str) -> str:
    return text.replace(pattern, replacement) if pattern else text


def replace_match(text: str, regex: Regex, replacement: str) -> str:
    if regex.nullable:
        return replacement + text
    found = first_match(text, regex, 0)
    return text if found is None else text[: found[0]] + replacement + text[found[1] :]


def replace_matches(text: str, regex: Regex, replacement: str) -> str:
    pieces, done = [], 0
    while (found := first_match(text, regex, done)) is not None:
        pieces.append(text[done : found[0]])
        done = found[1]
    return replacement.join([*pieces, text[done:]])


def first_match(text: str, regex: Regex, earliest: int) -> tuple[int, int] | None:
    """Where the leftmost match that is not empty starts, and where its shortest form stops."""
    hopeless: set[tuple[int, Regex]] = set()
    for start in range(earliest, len(text)):
        state = regex
        for place in range(start, len(text)):
            state = derivative(state, ord(text[place]))
            if state.nullable:
                return start, place + 1
            if state is NOTHING or (place, state) in hopeless:
                break
            hopeless.add((place, state))
    return None


def to_code(text: str) -> int:
    return ord(text) if len(text) == 1 else -1


def from_code(code: int) -> str:
    return chr(code) if 0 <= code < CHARACTERS else ""


# Decimal converts any number of digits, where int and str refuse more than a few thousand.


def to_int(text: str) -> int:
    return int(Decimal(text)) if text.isascii() and text.isdigit() else -1


def from_int(number: int) -> str:
    return str(Decimal(number)) if number >= 0 else ""


def character_range(first: str, last: str) -> Regex:
    return between(ord(first), ord(last)) if len(first) == len(last) == 1 else NOTHING
