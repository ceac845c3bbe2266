"""Watching a search: what an observer is told, and what it may ask."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens._errors import InputError, TollensError
from tollens._terms.boolean import BOOL, NOT
from tollens._terms.function import is_declared

if TYPE_CHECKING:
    from tollens._languages.symbols import Symbols
    from tollens._sat.step import Step
    from tollens._terms.term import Term
    from tollens._theories.host import Host


class SearchView:
    """The meaning of one search's literals."""

    def __init__(self, host: Host, symbols: Symbols | None = None) -> None:
        self._host, self._symbols = host, symbols

    @property
    def variables(self) -> int:
        return self._host.engine.variables

    def formula(self, literal: int) -> Term | None:
        """The formula for which a literal stands, if there is one."""
        if (formula := self._host.encoder.formula(literal)) is not None:
            return formula
        for theory in self._host.theories:
            if (formula := theory.meaning(abs(literal))) is not None:
                return formula if literal > 0 else NOT(formula)
        return None

    def read_literal(self, text: str) -> int:
        """The literal for a formula in SMT-LIB, over the script's names, or else the search's.

        It may encode a new atom, so only `Observer.begin_check` may call it.
        """
        from tollens._languages.reader import Reader

        reader = Reader(text.encode(), "", None, self._host.budget)
        reader._symbols = self._symbols or self._encoded_symbols()
        try:
            reader._take_all()
            formula = reader.term(BOOL)
            if reader.next_kind != "end":
                raise reader.error("more text follows the formula")
        except InputError as error:
            raise TollensError(f"cannot read {text} as a literal: {error.cause}") from None
        return self._host.encoder.literal_for_theory(formula)

    def _encoded_symbols(self) -> Symbols:
        """Where no script has declared names: those of the constants and functions in use."""
        from tollens._languages.symbols import Symbols
        from tollens._languages.vocabulary import Vocabulary

        symbols = Symbols(Vocabulary(self._host.catalog))
        for term in self._host.encoder.table:
            if term.is_constant or is_declared(term.op):
                symbols.declared[str(term.name)] = term if term.is_constant else term.op
        return symbols


class Observer:
    """Follows every search of one solver. Each method has a default."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.options = options

    def begin_search(self, view: SearchView) -> None:
        """A new engine starts, with no clauses. Literals are numbered afresh."""
        self.view = view

    def begin_check(self) -> None:
        """The assertions are encoded, and the engine is about to search."""

    def step(self, step: Step) -> None:
        """The engine has applied a rule."""

    def decision(self) -> int:
        """The literal to decide next, or 0 to let the engine choose. An assigned one is skipped."""
        return 0

    def end_check(self) -> None:
        """A check has ended, in whatever way. The process may exit next, so flush any file."""
