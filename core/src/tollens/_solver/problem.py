"""One check, as a strategy sees it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tollens._encoding.cnf import Cnf
from tollens._errors import PluginError
from tollens._models.model import Model, Table
from tollens._passes.rewriter import Rewriter
from tollens._solver.parcel import PackedOutcome, Parcel
from tollens._solver.pipeline import Outcome
from tollens._terms.operator import Operator
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._solver.exchange import Exchange
    from tollens._solver.search import Pause, Search
    from tollens._solver.solver import Solver


class Problem:
    def __init__(self, solver: Solver, assumptions: list[Term]) -> None:
        self._solver, self._pipeline, self._given = solver, solver._pipeline, assumptions
        scopes = self._pipeline.scopes
        self.assertions = [each for scope in scopes for each in scope.assertions]
        self.assumptions = [each for scope in scopes for each in scope.tracked] + assumptions
        """The formulas that an unsat core may name."""
        self.cnfs = solver._cnfs
        self.options: Mapping[str, Any] = solver._options
        self.budget = solver._budget
        self.rewrite = Rewriter(self.budget)
        """Gives an equivalent term whose only connectives are not, and, or, ite and binary =."""
        self._exchanges: dict[Search, Exchange] = {}

    def search(self, pause: Pause | None = None) -> Outcome:
        """What the solver's own incremental search makes of it."""
        return self._pipeline.outcome(self._given, pause)

    def solver(self, **options: Any) -> Solver:
        """An empty solver with the same plugins and limits, and default options but for these."""
        return self._solver._nested(self._solver._catalog, self.budget, **options)

    def model(
        self,
        constants: Mapping[Term, Any] | None = None,
        functions: Mapping[Operator, Table] | None = None,
        cnfs: Mapping[Cnf, Collection[int]] | None = None,
    ) -> Model:
        """From values of constants, tables of declared functions, and each Cnf's true literals."""
        tables: Any = {
            (op, (), op.rank[-1]): table
            for op, table in (functions or {}).items()
            if isinstance(op.rank, tuple)
        }
        assignments = {
            cnf: bytes(map(set(true).__contains__, range(1, cnf.variables + 1)))
            for cnf, true in (cnfs or {}).items()
        }
        return Model(dict(constants or {}), {}, tables, assignments)

    def pack(self) -> Parcel:
        """Run the passes, and give a copy of their result that pickles, to `open` elsewhere."""
        return self._parcel

    def unpack(self, packed: PackedOutcome) -> Outcome:
        """From what a replica's `solve` gave. A core must hold no literal of a cube."""
        if isinstance(packed, str):
            return packed
        if isinstance(packed, frozenset):
            core = [each for place, each in enumerate(self.assumptions) if place in packed]
            if len(core) < len(packed):
                raise PluginError("a strategy took the core of a cube for that of the problem")
            return core
        return self._parcel._unpack(packed, self._pipeline.preprocessor.definitions)

    def take_clauses(self) -> list[list[int]]:
        """In a pause: the units and short clauses, learned since the last call, for replicas."""
        return self._exchange().take()

    def give_clauses(self, clauses: Iterable[Iterable[int]]) -> int:
        """In a pause: add clauses taken from a replica, and say how many were of use."""
        return self._exchange().give(clauses)

    @cached_property
    def _parcel(self) -> Parcel:
        assumed = self._pipeline.prepare(self._given)
        prepared = [each for scope in self._pipeline.scopes for each in scope.prepared]
        return Parcel(prepared, assumed, self.cnfs, self._solver._catalog, self.options)

    def _exchange(self) -> Exchange:
        search = self._pipeline.search
        assert search is not None
        if search not in self._exchanges:  # a check may start a second search
            self._exchanges = {search: search.exchange(self._parcel._atoms)}
        return self._exchanges[search]

    def count(self, name: str, amount: int = 1) -> None:
        """Add to a figure of `statistics`."""
        self._pipeline.past[name] += amount
