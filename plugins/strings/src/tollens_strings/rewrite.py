"""Rewrite rules. Each returns a simpler, equal term, or None."""

from collections.abc import Callable
from itertools import groupby

from tollens import And, If, Or, Term
from tollens.plugin import AND, EQ, FALSE, ITE, NOT, OR, TRUE, Operator, poll, subterms
from tollens_lia import IntVal, Sum
from tollens_lra import linear_form
from tollens_strings import operators as ops
from tollens_strings.operators import CONCAT, LENGTH, regex_of
from tollens_strings.regular.derivatives import matches
from tollens_strings.regular.expressions import ANYTHING, NOTHING
from tollens_strings.semantics import concatenation
from tollens_strings.values import EMPTY, REGLAN, string

# A part that is shared is copied into its parents only while small: doubling is exponential.
_MOST_SPLICED_PARTS = 64
_CONNECTIVES = {ops.RE_COMP: NOT, ops.RE_UNION: OR, ops.RE_INTER: AND, ITE: ITE}


def parts_of(term: Term) -> list[Term]:
    return list(term.args) if term.op is CONCAT else [] if term is EMPTY else [term]


def joined(parts: list[Term]) -> Term:
    return CONCAT(*parts) if len(parts) > 1 else parts[0] if parts else EMPTY


def _concatenation(term: Term) -> Term:
    flat = [
        part
        for arg in term.args
        for part in (parts_of(arg) if len(arg.args) <= _MOST_SPLICED_PARTS else [arg])
    ]
    parts: list[Term] = []
    for are_values, group in groupby(flat, lambda part: part.is_value):
        run = list(group)
        parts += [string(concatenation(*(part.value for part in run)))] if are_values else run
    return joined(parts)


def _cancel(left: list[Term], right: list[Term], end: int) -> bool:
    """Drop what both have at one end, 0 or -1. False if they have different characters there."""
    step = -1 if end else 1
    while left and right:
        if left[end] is right[end]:
            del left[end], right[end]
        elif left[end].is_value and right[end].is_value:
            texts = [side[end].value[::step] for side in (left, right)]
            common = min(map(len, texts))
            if texts[0][:common] != texts[1][:common]:
                return False
            for side, text in zip((left, right), texts, strict=True):
                side[end] = string(text[common:][::step])
                if side[end] is EMPTY:
                    del side[end]
        else:
            break
    return True


def _fits_in(text: str, parts: list[Term]) -> bool:
    """Whether the literals among the parts occur in the text, one after another."""
    done = 0
    for part in parts:
        if part.is_value:
            if (found := text.find(part.value, done)) < 0:
                return False
            done = found + len(part.value)
    return True


def equation(term: Term) -> Term | None:
    if term.op is not EQ:
        return None
    left, right = map(parts_of, term.args)
    if not (_cancel(left, right, 0) and _cancel(left, right, -1)):
        return FALSE
    one, other = joined(left), joined(right)
    for side, parts in (one, right), (other, left):
        if side.is_value and not _fits_in(side.value, parts):
            return FALSE
        if side is EMPTY and len(parts) > 1:
            return And(part == EMPTY for part in parts)
    return None if one is term.args[0] and other is term.args[1] else EQ(one, other)


def _length(term: Term) -> Term | None:
    (text,) = term.args
    return Sum([LENGTH(part) for part in text.args]) if text.op is CONCAT else None


def _excess(number: Term, text: Term) -> int | None:
    """By how much a number exceeds the length of a text, if that is a constant."""
    form, constant = linear_form(number)
    form = dict(form)
    for part in parts_of(text):
        if part.is_value:
            constant -= len(part.value)
        else:
            form[LENGTH(part)] = form.get(LENGTH(part), 0) - 1
    return None if any(form.values()) else int(constant)


def _substring(term: Term) -> Term | None:
    text, start, count = term.args
    if text is EMPTY or (count.is_value and count.value <= 0):
        return EMPTY
    if not start.is_value:
        return EMPTY if (past := _excess(start, text)) is not None and past >= 0 else None
    if start.value < 0:
        return EMPTY
    if start.value == 0 and (spare := _excess(count, text)) is not None and spare >= 0:
        return text
    if text.op is ops.SUBSTRING and (most := text.args[2]).is_value and most.value <= start.value:
        return EMPTY
    if text.op is CONCAT and (head := text.args[0]).is_value:
        if start.value >= len(head.value):
            return ops.SUBSTRING(joined(parts_of(text)[1:]), start - len(head.value), count)
        if count.is_value and start.value + count.value <= len(head.value):
            return ops.SUBSTRING(head, start, count)
    return None


def _plainly_contains(text: Term, pattern: Term) -> bool:
    parts, wanted = parts_of(text), parts_of(pattern)
    if pattern.is_value:
        return not wanted or any(part.is_value and pattern.value in part.value for part in parts)
    if pattern.op is ops.SUBSTRING and pattern.args[0] is text:
        return True
    spelled, sought = ("".join(f"({part.id})" for part in each) for each in (parts, wanted))
    return sought in spelled


def _plainly_lacks(text: Term, pattern: Term) -> bool:
    return text.is_value and not _fits_in(text.value, parts_of(pattern))


def _contains(term: Term) -> Term | None:
    text, pattern = term.args
    if _plainly_contains(text, pattern):
        return TRUE
    if _plainly_lacks(text, pattern):
        return FALSE
    if text is EMPTY or _plainly_contains(pattern, text):
        return text == pattern
    if text.op is CONCAT and pattern.is_value and len(pattern.value) == 1:
        return Or(ops.CONTAINS(part, pattern) for part in text.args)
    return None


def _index_of(term: Term) -> Term | None:
    text, pattern, start = term.args
    if (start.is_value and start.value < 0) or _plainly_lacks(text, pattern):
        return IntVal(-1)
    if pattern is EMPTY:
        return If((start >= 0) & (start <= LENGTH(text)), start, -1)
    return If(start == 0, start, -1) if text is pattern else None


def _affix(term: Term, end: int) -> Term | None:
    part, text = map(parts_of, term.args)
    if not _cancel(part, text, end):
        return FALSE
    if not part:
        return TRUE
    return term.op(joined(part), joined(text)) if text else joined(part) == EMPTY


def _replace(term: Term) -> Term | None:
    text, pattern, replacement = term.args
    if pattern is replacement or _plainly_lacks(text, pattern):
        return text
    if pattern is EMPTY:
        return replacement + text if term.op is ops.REPLACE else text
    if term.op is ops.REPLACE_ALL:
        return text if text is EMPTY else None
    if text is pattern:
        return replacement
    if text.is_value and pattern.is_value:
        before, _, after = text.value.partition(pattern.value)
        return CONCAT(before, replacement, after)
    return If(pattern == EMPTY, replacement, EMPTY) if text is EMPTY else None


def _replace_re(term: Term) -> Term | None:
    text, language, replacement = term.args
    just_one = term.op is ops.REPLACE_RE
    if language.op is ops.TO_RE:
        return (ops.REPLACE if just_one else ops.REPLACE_ALL)(text, language.args[0], replacement)
    regex = regex_of(language)
    return replacement + text if just_one and regex is not None and regex.nullable else None


def _less(term: Term) -> Term | None:
    left, right = term.args
    if left is right or right is EMPTY:
        return FALSE
    return right != EMPTY if left is EMPTY else None


def _membership(term: Term) -> Term | None:
    text, language = term.args
    if language.op is ops.TO_RE:
        return text == language.args[0]
    if (regex := regex_of(language)) is None:
        return _open_membership(text, language)
    if regex is NOTHING or regex is ANYTHING:
        return TRUE if regex is ANYTHING else FALSE
    if text.is_value:
        return TRUE if matches(regex, text.value) else FALSE
    return None


def _as_formula(text: Term, language: Term) -> Term:
    """All its Boolean structure at once: a level at a time would look for unknowns too often."""
    formulas: dict[Term, Term] = {}  # for the parts that have unknowns

    def formula(arg: Term) -> Term:
        if arg.sort is not REGLAN:
            return arg
        return formulas[arg] if arg in formulas else ops.IN_RE(text, arg)

    def is_known(arg: Term) -> bool:
        return arg not in formulas if arg.sort is REGLAN else arg.is_value

    for part in subterms([language]):
        poll()
        is_closed = part.op.theory == "strings" and all(map(is_known, part.args))
        if part.sort is REGLAN and not (is_closed or part.is_value):
            connective = _CONNECTIVES.get(part.op)
            formulas[part] = connective(*map(formula, part.args)) if connective else formula(part)
    return formulas[language]


def _open_membership(text: Term, language: Term) -> Term | None:
    """For a language with unknowns in it."""
    op, args = language.op, language.args
    if op in _CONNECTIVES:
        return _as_formula(text, language)
    if op is ops.RANGE:
        first, code, last = (ops.TO_CODE(each) for each in (args[0], text, args[1]))
        return And(first >= 0, first <= code, code <= last)
    if op is ops.RE_CONCAT:
        if len(args) == 1:
            return ops.IN_RE(text, args[0])
        open_start, open_end = (regex_of(args[end]) is ANYTHING for end in (0, -1))
        middle = args[open_start : len(args) - open_end]
        if all(part.op is ops.TO_RE for part in middle):
            word = joined([part.args[0] for part in middle])
            if open_start:
                return ops.CONTAINS(text, word) if open_end else ops.SUFFIX_OF(word, text)
            return ops.PREFIX_OF(word, text) if open_end else text == word
        if args[0].op is ops.TO_RE:
            word, rest = args[0].args[0], ops.RE_CONCAT(*args[1:])
            after = ops.SUBSTRING(text, LENGTH(word), LENGTH(text))
            return ops.PREFIX_OF(word, text) & ops.IN_RE(after, rest)
        if args[-1].op is ops.TO_RE:
            word, rest = args[-1].args[0], ops.RE_CONCAT(*args[:-1])
            before = ops.SUBSTRING(text, 0, LENGTH(text) - LENGTH(word))
            return ops.SUFFIX_OF(word, text) & ops.IN_RE(before, rest)
    return None


RULES: dict[Operator, Callable[[Term], Term | None]] = {
    CONCAT: _concatenation,
    LENGTH: _length,
    ops.SUBSTRING: _substring,
    ops.CONTAINS: _contains,
    ops.INDEX_OF: _index_of,
    ops.PREFIX_OF: lambda term: _affix(term, 0),
    ops.SUFFIX_OF: lambda term: _affix(term, -1),
    ops.REPLACE: _replace,
    ops.REPLACE_ALL: _replace,
    ops.REPLACE_RE: _replace_re,
    ops.REPLACE_RE_ALL: _replace_re,
    ops.LESS: _less,
    ops.IN_RE: _membership,
}
