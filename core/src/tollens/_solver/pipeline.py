"""From the assertion stack to an outcome: passes, encoding, the search and its model.

Each stage keeps its work from one check to the next. One that is stopped in mid-step is dropped,
and the next check does its work again.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any, TypeAlias

from tollens._budget import Budget
from tollens._models.model import Model
from tollens._passes.preprocessor import Preprocessor
from tollens._plugins.catalog import Catalog
from tollens._solver.audience import Audience
from tollens._solver.scope import Scope
from tollens._solver.search import Pause, Search
from tollens._stopwatch import Stopwatch
from tollens._terms.term import Term

Outcome: TypeAlias = Model | list[Term] | str
"""A model, which the solver checks; assumptions that cannot all hold; or why neither was found."""


class Pipeline:
    def __init__(
        self,
        catalog: Catalog,
        options: Mapping[str, Any],
        budget: Budget,
        stopwatch: Stopwatch,
        audience: Audience,
    ) -> None:
        self._catalog, self._options, self._budget = catalog, options, budget
        self._stopwatch, self._audience = stopwatch, audience
        self.past: Counter[str] = Counter()
        """The figures of stages that have been replaced, and those of strategies."""
        self.preprocessor = Preprocessor(catalog, options, budget)
        self.search: Search | None = None
        self.reset()

    def reset(self) -> None:
        self.scopes = [Scope(guarded=False)]
        self._never_checked = True
        self._start_over()

    def expect_more(self) -> None:
        """The problem is about to grow, which spoils a pass that kept only satisfiability."""
        if self.preprocessor.specialised:
            self._start_over()

    def pop(self) -> None:
        scope = self.scopes.pop()
        if scope.start is not None:
            self.preprocessor.restore(scope.start)
        if self.search is not None:
            self.search.drop(scope)

    def prepare(self, assumptions: list[Term]) -> list[Term]:
        """Run the passes on what is new. Gives the tracked assertions and these, rewritten."""
        self._stopwatch.switch("passes")
        if assumptions:
            self.expect_more()
        outermost, *pushed = self.scopes
        whole = self._never_checked and not (pushed or outermost.tracked or assumptions)
        self._never_checked = False
        try:
            for scope in self.scopes:
                scope.prepare(self.preprocessor, whole)
        except BaseException:
            if self.preprocessor.specialised:
                self._start_over()
            raise
        assumed = [formula for scope in self.scopes for formula in scope.prepared_tracked]
        return [*assumed, *map(self.preprocessor.rewrite, assumptions)]

    def outcome(self, assumptions: list[Term], pause: Pause | None = None) -> Outcome:
        assumed = self.prepare(assumptions)
        dead_weight = self.search.dead_weight if self.search else 0
        search, answer = self._run(assumed, pause, bool(self.search and self.search.is_bloated()))
        if answer is None and dead_weight and self._budget.reason is None:
            search, answer = self._run(assumed, pause, anew=True)  # a dead atom may be too hard
        if answer is None:
            return search.reason or "unknown"
        if not answer:
            candidates = [each for scope in self.scopes for each in scope.tracked] + assumptions
            return [candidates[place] for place in search.failed]
        self._stopwatch.switch("model")
        try:
            return search.model(self.preprocessor.definitions)
        except BaseException:
            self.retire_search()
            raise

    def retire_search(self) -> Search | None:
        search, self.search = self.search, None
        if search is not None:
            self.past.update(search.statistics())
        return search

    def statistics(self) -> Counter[str]:
        figures = self.past.copy()
        figures.update(self.preprocessor.counters)
        figures.update(self.search.statistics() if self.search else {})
        return figures

    def _start_over(self) -> None:
        """Go back to the assertions as they were given."""
        self.retire_search()
        self.past.update(self.preprocessor.counters)
        self.preprocessor = Preprocessor(self._catalog, self._options, self._budget)
        for scope in self.scopes:
            scope.forget_preparation()

    def _run(
        self, assumed: list[Term], pause: Pause | None, anew: bool
    ) -> tuple[Search, bool | None]:
        self._stopwatch.switch("encoding")
        old = self.retire_search() if anew else None
        audience = self._audience if self._audience.asked else None
        search = self.search or Search(
            self._catalog, self._options, self._budget, self._stopwatch, audience
        )
        self.search = search
        try:
            search.load(self.scopes)
            if old is not None:
                search.inherit(old)
            self._stopwatch.switch("search")
            return search, search.solve(assumed, pause)
        except BaseException:
            self.retire_search()  # it may have been stopped between two steps that belong together
            raise
