"""The theories of one search: each is made when its first term appears."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tollens._budget import Budget
from tollens._encoding.encoder import Encoder, Seat
from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import CombinationSpec, TheorySpec, resolve
from tollens._sat.engine import Engine
from tollens._stopwatch import Stopwatch
from tollens._terms.term import Term
from tollens._theories.candidates import Candidates
from tollens._theories.combination import Combination
from tollens._theories.context import Context
from tollens._theories.theory import Theory

_LAST = 1000  # the rank of the combination's final check
_TIMED = (
    "register",
    "propagate",
    "explain",
    "final_check",
    "reconsider",
    "check_model",
    "push",
    "pop",
    "phase",
    "share",
    "arrangement",
    "disputes",
    "implied_equalities",
)


class Host:
    def __init__(
        self, catalog: Catalog, options: Mapping[str, Any], budget: Budget, stopwatch: Stopwatch
    ) -> None:
        self.catalog, self.options, self.budget = catalog, options, budget
        self._stopwatch = stopwatch
        self.engine = Engine(budget, options)
        self.seats: dict[str, Seat] = {}
        self.theories: list[Theory] = []
        self.encoder = Encoder(self.engine, budget, self)
        self._combination: Combination | None = None
        self.candidates: Candidates | None = None
        self.checks = 0
        self.assertions: list[Sequence[Term]] = []
        self.suppositions: dict[str, tuple[int, ...]] = {}
        self.supposed: dict[str, tuple[int, ...]] = {}
        """Those under which the engine is searching."""

    def begin(self, assertions: list[Sequence[Term]]) -> None:
        """A check of these formulas is about to start."""
        self.checks += 1
        self.assertions, self.suppositions = assertions, {}

    def refute(self, name: str, failed: set[int]) -> bool:
        """Tell a theory which of its suppositions have failed, if any has."""
        if refuted := [literal for literal in self.suppositions[name] if literal in failed]:
            del self.suppositions[name]
            theory = self.seats[name].theory
            try:
                theory.reconsider(refuted)
            except Exception as error:
                raise theory.context._blame(error) from error
        return bool(refuted)

    def seat(self, name: str) -> Seat:
        if name not in self.seats:
            self.catalog.require(frozenset([name]))
            spec = self.catalog.theories[name]
            base = self.seat(spec.extends) if spec.extends else None
            context = self.context(name, base.theory if base else None)
            theory = self._start(self._load(spec), context, self._rank(name))
            self.seats[name] = Seat(theory, len(self.seats), base)
            if type(theory).check_model is not Theory.check_model:
                self._show_models_to(theory)
        return self.seats[name]

    def _show_models_to(self, theory: Theory) -> None:
        if self.candidates is None:
            self.candidates = Candidates(self.context("models", None))
            self.candidates.context._connect(self.candidates, _LAST + 1)
        self.candidates.judges.append(theory)

    def context(self, name: str, base: Theory | None) -> Context:
        return Context(self, name, base)

    def _rank(self, name: str) -> int:
        """A theory's final check comes after those of its base and of the theories it needs."""
        below, rank = {name}, -1
        while below and rank < len(self.catalog.theories):  # needs may form a cycle
            specs = [self.catalog.theories[each] for each in below & self.catalog.theories.keys()]
            below = {each for spec in specs for each in (spec.extends, *spec.needs) if each}
            rank += 1
        return rank

    def _load(self, spec: TheorySpec | CombinationSpec) -> Callable[[Context], Theory]:
        return self._stopwatch.timed("start_up", resolve)(spec.solver)

    def _start(self, make: Callable[[Context], Theory], context: Context, rank: int) -> Theory:
        try:
            theory = make(context)
            for name in _TIMED if self.options["stats"] else ():
                setattr(theory, name, self._stopwatch.timed(context.name, getattr(theory, name)))
            context._connect(theory, rank)
        except Exception as error:
            raise context._blame(error) from error
        self.theories.append(theory)
        return theory

    def claimant(self, quantifier: Term) -> str:
        return self.catalog.claimant(quantifier)

    def share(self, term: Term, holders: list[Theory], new: list[Theory]) -> None:
        """A term is now in two or more families, of which the combination has yet to hear `new`."""
        if self._combination is None:
            subject = f"mixing {' and '.join(theory.context.name for theory in holders)}"
            spec = self.catalog.combination(self.options["combination"], subject)
            method = self._start(self._load(spec), self.context(spec.name, None), _LAST)
            assert isinstance(method, Combination)
            self._combination = method
        for theory in new:
            try:
                theory.share(term)
            except Exception as error:
                raise theory.context._blame(error) from error
            try:
                self._combination.connect(term, theory)
            except Exception as error:
                raise self._combination.context._blame(error) from error

    def statistics(self) -> dict[str, int | float]:
        figures: dict[str, int | float] = dict(self.engine.statistics())
        for theory in self.theories:
            own = {**theory.context._counters(), **theory.statistics()}
            figures.update({f"{theory.context.name}.{name}": own[name] for name in own})
        return figures
