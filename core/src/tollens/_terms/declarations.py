"""The SMT-LIB commands that declare what some terms use."""

from collections.abc import Iterable

from tollens._terms.function import is_declared
from tollens._terms.names import quote
from tollens._terms.sort import Sort
from tollens._terms.term import Term
from tollens._terms.walk import subterms


def declarations(terms: Iterable[Term]) -> list[str]:
    """The commands that declare the sorts, constants and functions of some terms."""
    parts = subterms(terms)
    sorts = _inner_first(dict.fromkeys(part.sort for part in parts))
    lines = [line for sort in sorts for line in sort.constructor.declarations()]
    for part in parts:
        if part.is_constant:
            lines.append(f"(declare-const {quote(part.name)} {part.sort})")
        elif is_declared(part.op):
            domain = " ".join(str(arg.sort) for arg in part.args)
            lines.append(f"(declare-fun {quote(part.name)} ({domain}) {part.sort})")
    return list(dict.fromkeys(lines))


def _inner_first(sorts: Iterable[Sort]) -> list[Sort]:
    return [each for sort in sorts for each in (*_inner_first(sort.args), sort)]
