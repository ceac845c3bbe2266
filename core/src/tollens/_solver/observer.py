"""Watching a search: what an observer is told, and what it may ask."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens._errors import TollensError
from tollens._terms.boolean import NOT

if TYPE_CHECKING:
    from tollens._encoding.host import Host
    from tollens._sat.step import Step
    from tollens._terms.term import Term


class SearchView:
    """The meaning of one search's literals."""

    def __init__(self, host: Host) -> None:
        self._host = host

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
        """The literal for a formula in SMT-LIB, over the symbols of this search.

        It may encode a new atom, so only `Observer.begin_check` may call it.
        """
        from tollens._languages.channels import Channels
        from tollens._languages.interpreter import Interpreter
        from tollens._languages.reader import Reader
        from tollens._solver.solver import Solver
        from tollens._terms.declarations import declarations

        host, channels = self._host, Channels()
        script = "".join(declarations(host.encoder.table)) + f"\n(assert {text})"
        solver = Solver._nested(host.catalog, host.budget)
        reader = Reader(script.encode(), "", None, host.budget)
        Interpreter(lambda: solver, reader, host.budget, channels)._run()
        errors = channels.replies
        if errors or len(solver.assertions) != 1:
            cause = errors[0].partition(": ")[2].removesuffix('")') if errors else "not one formula"
            raise TollensError(f"cannot read {text} as a literal: {cause}")
        return host.encoder.literal_for_theory(solver.assertions[0])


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
