"""One check, as a strategy sees it."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from tollens._encoding.cnf import Cnf
from tollens._errors import TollensError
from tollens._models.model import Model, Table
from tollens._passes.rewriter import Rewriter
from tollens._terms.boolean import AND
from tollens._terms.operator import Operator
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._solver.parcel import PackedOutcome, Parcel
    from tollens._solver.solver import Solver

Outcome: TypeAlias = Model | list[Term] | str
"""A model, which the solver checks; assumptions that cannot all hold; or why neither was found."""


class Problem:
    def __init__(self, solver: Solver, assumptions: list[Term]) -> None:
        self._solver, self._given = solver, assumptions
        scopes = solver._scopes
        self.assertions = [each for scope in scopes for each in scope.assertions]
        self.assumptions = [each for scope in scopes for each in scope.tracked] + assumptions
        """The formulas that an unsat core may name."""
        self.cnfs = [each for scope in scopes for each in scope.cnfs]
        self.options: Mapping[str, Any] = solver._options
        self.budget = solver._budget
        self.rewrite = Rewriter(self.budget)
        """Gives an equivalent term whose only connectives are not, and, or, ite and binary =."""

    def search(self) -> Outcome:
        """What the solver's own incremental search makes of it."""
        return self._solver._search_outcome(self._given)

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
        """A copy that pickles. Elsewhere, its `solve(**options)` gives what to `unpack`."""
        from tollens._solver.parcel import Parcel

        catalog = self._solver._catalog
        if given := [plugin.name for plugin in catalog.plugins if plugin.entry_point is None]:
            raise TollensError(f"another process cannot use {given[0]}, which is not installed")
        return Parcel(
            AND(*self.assertions, *self.assumptions),
            len(self.assertions),
            [list(cnf) for cnf in self.cnfs],
            sorted(catalog.enabled),
            dict(self.options),
        )

    def unpack(self, packed: PackedOutcome) -> Outcome:
        from tollens._solver.parcel import unpack

        return unpack(packed, self.assertions + self.assumptions, self.assumptions, self.cnfs)

    def count(self, name: str, amount: int = 1) -> None:
        """Add to a figure of `statistics`."""
        self._solver._past[name] += amount
