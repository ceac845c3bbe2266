"""One engine with its theories, kept in step with the assertion stack.

Theories never forget a term, so popped scopes and old assumptions leave dead weight. When that
outweighs what is live, the solver starts a new search and carries the learned clauses over.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._models.builder import ModelBuilder
from tollens._models.model import Model
from tollens._plugins.catalog import Catalog
from tollens._solver.audience import Audience
from tollens._solver.exchange import Exchange
from tollens._solver.scope import Scope
from tollens._stopwatch import Stopwatch
from tollens._terms.term import Term
from tollens._theories.host import Host

_TOLERATED_WEIGHT = 300

Pause: TypeAlias = Callable[[], float | None]
"""Called between decisions. It gives the seconds until the next call, or None to stop."""


class _Loaded:
    """How much of a scope the engine has."""

    def __init__(self) -> None:
        self.assertions = 0
        self.offsets: list[int] = []
        self.weight = 0
        self.new_weight = 0  # the part of it that came with the latest load


class Search:
    def __init__(
        self,
        catalog: Catalog,
        options: Mapping[str, Any],
        budget: Budget,
        stopwatch: Stopwatch,
        audience: Audience | None = None,
    ) -> None:
        host = Host
        if options["check_theories"]:
            from tollens._audit.calls import AuditedHost

            host = AuditedHost
        self._host = host(catalog, options, budget, stopwatch)
        self._engine, self._encoder = self._host.engine, self._host.encoder
        without = catalog.strategy(options["strategy"]).without
        if rules := without(options) if callable(without) else without:
            self._engine.restrict(**dict.fromkeys(rules, False))
        self._audience = audience
        if audience:
            audience.begin_search(self._host)
        self._loaded: dict[Scope, _Loaded] = {}
        self._dropped: list[Term] = []
        self.dead_weight = 0
        self.failed: list[int] = []
        """After False: the places of assumptions that cannot all hold."""

    @property
    def reason(self) -> str | None:
        return self._engine.reason

    def _weight(self) -> int:
        return len(self._encoder.table) + self._engine.variables

    def is_bloated(self) -> bool:
        return 2 * self.dead_weight > self._weight() + _TOLERATED_WEIGHT

    def load(self, scopes: Sequence[Scope]) -> None:
        """Encode what is new in these prepared scopes."""
        self._engine.rewind()
        while self._dropped:
            self._engine.add_clause([-self._encoder.literal(self._dropped.pop())])
        for scope in scopes:
            loaded = self._loaded.get(scope) or self._loaded.setdefault(scope, _Loaded())
            before = self._weight()
            guard = 0 if scope.guard is None else self._encoder.literal(scope.guard)
            for cnf in scope.cnfs[len(loaded.offsets) :]:
                loaded.offsets.append(cnf._load(self._engine, guard, self._host.budget))
            if new := scope.prepared[loaded.assertions :]:
                self._encoder.require(new, guard)
                loaded.assertions += len(new)
            for formula in scope.prepared_tracked:
                self._encoder.literal(formula)
            loaded.new_weight = self._weight() - before
            loaded.weight += loaded.new_weight

    def drop(self, scope: Scope) -> None:
        if (loaded := self._loaded.pop(scope, None)) and scope.guard is not None:
            self.dead_weight += loaded.weight
            self._dropped.append(scope.guard)

    def inherit(self, old: "Search") -> None:
        """Take over the learned clauses that speak only of formulas that are encoded here."""
        if self._audience:
            return  # a proof or a trace could not say where they come from
        table = self._encoder.table
        for clause in old._engine.learned_clauses():
            formulas = [old._encoder.formula(abs(literal)) for literal in clause]
            literals = [0 if formula is None else table.get(formula, 0) for formula in formulas]
            if all(literals):
                signed = [
                    new if was > 0 else -new for new, was in zip(literals, clause, strict=True)
                ]
                self._engine.add_clause(signed, removable=True)

    def exchange(self, formulas: Iterable[Term]) -> Exchange:
        """A numbering of the loaded Cnfs' variables, and then of these rewritten formulas."""
        literals: list[int] = []
        for scope, loaded in self._loaded.items():
            for cnf, offset in zip(scope.cnfs, loaded.offsets, strict=True):
                literals += range(offset + 1, offset + 1 + cnf.variables)
        literals += (self._encoder.table.get(formula, 0) for formula in formulas)
        return Exchange(self._engine, literals, self._guards())

    def _guards(self) -> list[int]:
        return [self._encoder.literal(s.guard) for s in self._loaded if s.guard is not None]

    def solve(
        self, assumptions: Sequence[Term], pause: Pause | None = None, cube: Sequence[int] = ()
    ) -> bool | None:
        """Decide the loaded scopes, given rewritten assumptions and the literals of a cube."""
        before = self._weight()
        assumed = [self._encoder.literal(formula) for formula in assumptions]
        assumed_weight = self._weight() - before
        self.dead_weight += assumed_weight
        guards = self._guards()
        self._host.begin([*(scope.prepared for scope in self._loaded), assumptions])
        if self._audience:
            self._audience.begin_check()
        before = self._weight()
        self._engine.pause = pause
        answer = self._solve_supposing([*guards, *assumed, *cube])
        self._engine.pause = None
        self._charge(self._weight() - before, assumed_weight)
        if answer is False:
            places = {literal: place for place, literal in reversed([*enumerate(assumed)])}
            self.failed = sorted({places[each] for each in self._engine.failed if each in places})
        return answer

    def _charge(self, growth: int, assumed_weight: int) -> None:
        """Share what theories added in the search among the formulas that were new to it."""
        if total := assumed_weight + sum(loaded.new_weight for loaded in self._loaded.values()):
            self.dead_weight += growth * assumed_weight // total
            for loaded in self._loaded.values():
                loaded.weight += growth * loaded.new_weight // total

    def _solve_supposing(self, assumed: list[int]) -> bool | None:
        """Search until the answer rests on no theory's suppositions."""
        host = self._host
        while True:
            supposed = host.supposed = dict(host.suppositions)
            answer = self._engine.solve(assumed + [x for own in supposed.values() for x in own])
            if answer is False and supposed:
                failed = set(self._engine.failed).difference(assumed)
                self._engine.rewind()
                if sum(host.refute(name, failed) for name in supposed):
                    continue
            if answer is not None or host.suppositions == supposed or host.budget.reason:
                return answer

    def model(self, definitions: dict[Term, Term]) -> Model:
        assignments: dict[Cnf, bytes] = {
            cnf: cnf._read(self._engine, offset)
            for scope, loaded in self._loaded.items()
            for cnf, offset in zip(scope.cnfs, loaded.offsets, strict=True)
        }
        seen = self._host.candidates and self._host.candidates.model
        return (seen or ModelBuilder(self._host))._build(definitions, assignments)

    def blame(self, model: Model) -> str | None:
        """Which theory's values have spoilt this model, where that can be told."""
        from tollens._models.blame import blame

        return blame(self._host, model)

    def statistics(self) -> dict[str, int | float]:
        return self._host.statistics()
