"""A search of a parcel, which decides it under one cube after another and keeps what it learns.

Invariant: a cube's literal means the same in every process. Its atom is a number of the exchange,
or else a pickled formula, such as a bound that a theory has branched on, over the parcel's symbols.
"""

import pickle
from collections.abc import Hashable, Iterable, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

from tollens._passes.connectives import conjuncts
from tollens._passes.rewriter import Rewriter
from tollens._solver.exchange import Exchange
from tollens._solver.observer import SearchView
from tollens._solver.parcel import PackedOutcome, Parcel
from tollens._solver.scope import Scope
from tollens._solver.search import Pause, Search
from tollens._solver.solver import Solver
from tollens._terms.term import Term
from tollens._terms.walk import subterms


class CubeLiteral(NamedTuple):
    atom: int | bytes
    truth: bool


class Replica:
    def __init__(self, parcel: Parcel, changes: dict[str, Any]) -> None:
        self._parcel = parcel
        solver = Solver(parcel._catalog.enabled, **{**parcel._options, **changes})
        options, budget = solver._options, solver._budget
        budget.start(options["timeout"], options["memory"])
        self._rewrite = Rewriter(budget)  # normal forms depend on the ages of terms, which differ
        scope = Scope(guarded=False)
        scope.cnfs, scope.prepared = parcel._cnfs, conjuncts(map(self._rewrite, parcel._assertions))
        scope.prepared_tracked = self._assumptions = [*map(self._rewrite, parcel._assumptions)]
        self._search = Search(solver._catalog, options, budget, solver._stopwatch)
        self._search.load([scope])
        self._host = self._search._host
        self._literal, self._atom = cache(self._encode), cache(self._name)

    def solve(
        self, cube: Sequence[CubeLiteral] = (), pause: Pause | None = None
    ) -> PackedOutcome | None:
        """None if the pause has stopped it."""
        engine = self._host.engine
        engine.rewind()
        literals = [self._literal(atom) * (1 if truth else -1) for atom, truth in cube]
        answer = self._search.solve(self._assumptions, pause, literals)
        if answer is None:
            return None if engine.reason == "paused" else engine.reason or "unknown"
        if answer:
            return self._parcel._pack(self._search.model({}))
        core = set[Hashable](self._search.failed)
        core.update(each for each, own in zip(cube, literals, strict=True) if own in engine.failed)
        return frozenset(core)

    def split(self) -> tuple[CubeLiteral, ...]:
        """After a pause has stopped a cube: a literal and its negation, or nothing."""
        literal = self._host.engine.look_ahead(lambda variable: self._atom(variable) is not None)
        if not literal or (named := self._atom(abs(literal))) is None:
            return ()
        truth = named.truth == (literal > 0)
        return CubeLiteral(named.atom, truth), CubeLiteral(named.atom, not truth)

    def take_clauses(self) -> list[list[int]]:
        return self._exchange.take()

    def give_clauses(self, clauses: Iterable[Iterable[int]]) -> int:
        return self._exchange.give(clauses)

    @cached_property
    def _exchange(self) -> Exchange:
        return self._search.exchange(map(self._rewrite, self._parcel._atoms))

    def _encode(self, atom: int | bytes) -> int:
        if isinstance(atom, bytes):
            formula = pickle.loads(atom)
        elif literal := self._exchange.literals[atom]:
            return literal
        else:
            formula = self._parcel._atoms[atom - 1 - sum(c.variables for c in self._parcel._cnfs)]
        return self._host.encoder.literal(self._rewrite(formula))

    def _name(self, variable: int) -> CubeLiteral | None:
        if number := self._exchange.number(variable):
            return CubeLiteral(abs(number), number > 0)
        formula = SearchView(self._host).formula(variable)
        if formula is None or formula.has_variables:
            return None
        if all(map(self._is_common, subterms([formula]))):
            return CubeLiteral(pickle.dumps(formula), True)
        return None

    def _is_common(self, term: Term) -> bool:
        """Whether no theory is free to give its symbol a meaning of its own in one search."""
        if term.is_constant:
            return term in self._symbols
        op = term.op
        is_fixed = op.theory is None or (op.evaluate is not None and not op.partial)
        return term.is_value or is_fixed or op in self._symbols

    @cached_property
    def _symbols(self) -> set[Hashable]:
        return {term if term.is_constant else term.op for term in self._parcel._terms}
