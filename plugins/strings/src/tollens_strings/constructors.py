"""Python's way to build terms. A str will do wherever a String or a RegLan is wanted."""

from tollens import Const, SortError, Term
from tollens_strings import operators as ops
from tollens_strings.signature import AT, IS_DIGIT, RE_OPT
from tollens_strings.values import EMPTY, REGLAN, STRING, string


def String(name: str) -> Term:
    """An unknown string."""
    return Const(name, STRING)


def Strings(names: str) -> list[Term]:
    """Unknown strings, for names with spaces between them."""
    return [String(name) for name in names.split()]


def StringVal(text: str) -> Term:
    """The term for a str, character for character: SMT-LIB's escapes mean nothing in it."""
    if not isinstance(text, str):
        raise SortError(f"a String value needs a str, not {text!r}")
    return string(text)


def Concat(*parts: object) -> Term:
    """Of strings; or of languages, if any part is one."""
    if any(isinstance(part, Term) and part.sort is REGLAN for part in parts):
        return ops.RE_CONCAT(*map(Re, parts))
    return ops.CONCAT(EMPTY, *parts)


def Length(text: object) -> Term:
    return ops.LENGTH(text)


def At(text: object, position: object) -> Term:
    """The string of the one character there, or "" outside the text."""
    return AT(text, position)


def Substring(text: object, start: object, count: object) -> Term:
    """Up to `count` characters, or "" if `start` is outside the text."""
    return ops.SUBSTRING(text, start, count)


def IndexOf(text: object, pattern: object, start: object = 0) -> Term:
    """Where the pattern first occurs from `start` on, or -1."""
    return ops.INDEX_OF(text, pattern, start)


def Contains(text: object, pattern: object) -> Term:
    return ops.CONTAINS(text, pattern)


def PrefixOf(prefix: object, text: object) -> Term:
    return ops.PREFIX_OF(prefix, text)


def SuffixOf(suffix: object, text: object) -> Term:
    return ops.SUFFIX_OF(suffix, text)


def Replace(text: object, pattern: object, replacement: object) -> Term:
    """Of the first occurrence of a string, or of the shortest leftmost match of a language."""
    is_language = isinstance(pattern, Term) and pattern.sort is REGLAN
    return (ops.REPLACE_RE if is_language else ops.REPLACE)(text, pattern, replacement)


def ReplaceAll(text: object, pattern: object, replacement: object) -> Term:
    """Of each occurrence or match that is not empty, from left to right."""
    is_language = isinstance(pattern, Term) and pattern.sort is REGLAN
    return (ops.REPLACE_RE_ALL if is_language else ops.REPLACE_ALL)(text, pattern, replacement)


def IsDigit(text: object) -> Term:
    return IS_DIGIT(text)


def ToCode(text: object) -> Term:
    """The code of a string of one character, or -1."""
    return ops.TO_CODE(text)


def FromCode(code: object) -> Term:
    """The string of the one character with this code, or ""."""
    return ops.FROM_CODE(code)


def StrToInt(text: object) -> Term:
    """The number that a string of decimal digits spells, or -1."""
    return ops.TO_INT(text)


def IntToStr(number: object) -> Term:
    """The number in decimal, or "" if it is negative."""
    return ops.FROM_INT(number)


def InRe(text: object, language: object) -> Term:
    return ops.IN_RE(text, Re(language))


def Re(text: object) -> Term:
    """The language of just this string. A language is returned as it is."""
    return text if isinstance(text, Term) and text.sort is REGLAN else ops.TO_RE(text)


def Range(first: object, last: object) -> Term:
    """The characters from one to the other, both included."""
    return ops.RANGE(first, last)


def Star(language: object) -> Term:
    return ops.RE_STAR(Re(language))


def Plus(language: object) -> Term:
    return ops.RE_PLUS(Re(language))


def Opt(language: object) -> Term:
    return RE_OPT(Re(language))


def Loop(language: object, least: int, most: int) -> Term:
    """From `least` to `most` repetitions."""
    return ops.RE_LOOP(Re(language), indices=(least, most))


def AnyChar() -> Term:
    return ops.RE_ALLCHAR()


def AnyString() -> Term:
    return ops.RE_ALL()


def NoString() -> Term:
    return ops.RE_NONE()
