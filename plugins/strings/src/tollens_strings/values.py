"""The two sorts and their values: a String is a Python str, and a RegLan is a `Language`."""

import re
from collections.abc import Iterator
from itertools import count
from math import inf

from tollens import Sort, SortError, Term
from tollens.plugin import SortConstructor, Value
from tollens_strings.regular.automata import are_equivalent
from tollens_strings.regular.derivatives import matches
from tollens_strings.regular.expressions import CHARACTERS, NOTHING, Kind, Regex, word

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
    """The value of a regular expression. `text in language` tests a str."""

    def __init__(self, regex: Regex) -> None:
        self._regex = regex

    def __contains__(self, text: str) -> bool:
        return matches(self._regex, text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Language) and are_equivalent(self._regex, other._regex)

    def __hash__(self) -> int:
        return self._regex.nullable

    def __repr__(self) -> str:
        pieces: list[str] = []
        stack: list[Regex | str] = [self._regex]
        while stack:
            top = stack.pop()
            if isinstance(top, str):
                pieces.append(top)
            elif top.parts:
                opening, closing = _brackets(top)
                pieces.append(" " + opening)
                stack += [closing, *reversed(top.parts)]
            else:
                pieces.append(" " + _show_leaf(top))
        return "".join(pieces)[1:]


def _brackets(regex: Regex) -> tuple[str, str]:
    if regex.kind is not Kind.LOOP:
        names = {Kind.CONCAT: "++", Kind.UNION: "union", Kind.INTERSECTION: "inter"}
        return f"(re.{names.get(regex.kind, 'comp')}", ")"
    least, most = regex.numbers
    if most != inf:
        return f"((_ re.loop {least} {most})", ")"
    return (f"((_ re.^ {least}) (re.+", "))") if least else ("(re.*", ")")


def _show_leaf(regex: Regex) -> str:
    if regex.kind is Kind.EPSILON:
        return '(str.to_re "")'
    edges = zip(regex.numbers[::2], regex.numbers[1::2], strict=True)
    ranges = [f"(re.range {show(chr(first))} {show(chr(stop - 1))})" for first, stop in edges]
    return f"(re.union {' '.join(ranges)})" if len(ranges) > 1 else "".join(ranges) or "re.none"


def _languages(sort: Sort) -> Iterator[Language]:
    yield Language(NOTHING)
    yield from (Language(word(text)) for text in _words())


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
