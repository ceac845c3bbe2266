"""What a theory adds to the language: sorts, operators, literals and special forms."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from tollens._terms.operator import Operator
from tollens._terms.sort import SortConstructor
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._languages.reader import Reader

Form: TypeAlias = Callable[["Reader"], Generator[None, Term, Term]]

UNSPECIFIED: Any = object()
"""What a partial operator's evaluator returns where the standard leaves the value open."""


class Signature:
    """A theory's vocabulary. Its operators' Python spellings become those of its sorts.

    `literals` maps a kind of token to a reader, which returns a term, or None to decline:
    - "numeral", "decimal", "binary", "hexadecimal": `read(digits)`, without `#b` or `#x`;
    - "string": `read(text)`, without the quotes and with `""` made `"`;
    - "symbol": `read(name)`, for a symbol that nothing else defines;
    - "indexed": `read(name, indices)`, for `(_ name index ...)` that is no operator.

    `forms` maps a word to a generator that reads the rest of `(word ...)`, up to the closing
    bracket. It gets each subterm by `term = yield`, so that nesting costs no stack.
    """

    def __init__(
        self,
        sorts: Iterable[SortConstructor] = (),
        operators: Iterable[Operator] = (),
        literals: Mapping[str, Callable[..., Term | None]] | None = None,
        forms: Mapping[str, Form] | None = None,
    ) -> None:
        self.sorts, self.operators = tuple(sorts), tuple(operators)
        self.literals, self.forms = dict(literals or {}), dict(forms or {})
        for sort in self.sorts:
            sort._spellings.update({op.spelling: op for op in self.operators if op.spelling})
