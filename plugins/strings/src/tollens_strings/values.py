"""The two sorts and their values: a String is a Python str, and a RegLan is a `Language`."""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from tollens import Sort, SortError, Term
from tollens.plugin import SortConstructor, Value
from tollens_strings.matcher import Matcher
from tollens_strings.regular.automata import are_equivalent
from tollens_strings.regular.expressions import CHARACTERS
from tollens_strings.translation import translated

_ESCAPE = re.compile(r"\\u(?:([0-9a-fA-F]{4})|\{([0-2]?[0-9a-fA-F]{1,4})\})")
_NEEDS_ESCAPE = re.compile(r"[^ -\[\]-~]")


def read_literal(text: str) -> Term:
    return string(_ESCAPE.sub(lambda found: chr(int(found[1] or found[2], 16)), text))


def show(text: str) -> str:
    escaped = _NEEDS_ESCAPE.sub(lambda found: f"\\u{{{ord(found[0]):x}}}", text)
    return '"' + escaped.replace('"', '""') + '"'


def string(text: str) -> Term:
    if not text.isascii() and (code := ord(max(text))) >= CHARACTERS:
        raise SortError(f"the character U+{code:X} is beyond U+2FFFF, the last that SMT-LIB has")
    return Value(str(text), STRING)


def _words() -> Iterator[str]:
    """Every string, the short ones first, and the alphabet turned so that it starts at "a"."""
    for number in count():
        letters = []
        while number:
            number, digit = divmod(number - 1, CHARACTERS)
            letters.append(chr((digit + ord("a")) % CHARACTERS))
        yield "".join(letters)


class Language:
    """The value of a regular expression. `text in language` tests a str.

    It is kept as it was written: the name of an operator, with its indices and arguments.
    """

    __slots__ = ("_indices", "_operator", "_parts")

    def __init__(self, operator: str, indices: tuple[int, ...], *parts: Any) -> None:
        self._operator, self._indices, self._parts = operator, indices, parts

    def __contains__(self, text: str) -> bool:
        return Matcher(text).accepts(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Language) and are_equivalent(translated(self), translated(other))

    def __hash__(self) -> int:
        return "" in self

    def __repr__(self) -> str:
        pieces: list[str] = []
        stack: list[Language | str] = [self]
        while stack:
            if isinstance(top := stack.pop(), str):
                pieces.append(top)
                continue
            head = top._operator
            if top._indices:
                head = f"(_ {head} {' '.join(map(str, top._indices))})"
            pieces.append(f"({head}" if top._parts else head)
            stack += [")"] * bool(top._parts)
            for part in reversed(top._parts):
                stack += [show(part) if isinstance(part, str) else part, " "]
        return "".join(pieces)


def _languages(sort: Sort) -> Iterator[Language]:
    yield Language("re.none", ())
    yield from (Language("str.to_re", (), text) for text in _words())


STRING = SortConstructor(
    "String",
    theory="strings",
    values=lambda sort: _words(),
    show=lambda sort, text: show(text),
    convert=lambda sort, thing: string(thing) if isinstance(thing, str) else None,
    folds=True,
)()
REGLAN = SortConstructor("RegLan", theory="strings", values=_languages)()
EMPTY = string("")
