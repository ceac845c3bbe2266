"""Runs the passes on each batch of assertions, and keeps what they eliminated, scope by scope."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from tollens._budget import Budget
from tollens._errors import blamed
from tollens._passes.batch import Batch
from tollens._passes.rewriter import Rewriter
from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import resolve
from tollens._terms.term import Term
from tollens._terms.walk import subterms

_TOLERATED_RESULTS = 5000


class Mark(NamedTuple):
    """A state to which the preprocessor can return."""

    definitions: int
    outputs: int
    remembered: int


class Preprocessor:
    def __init__(self, catalog: Catalog, options: Mapping[str, Any], budget: Budget) -> None:
        self.catalog, self.options, self.budget = catalog, options, budget
        self.definitions: dict[Term, Term] = {}
        self.rewrite = Rewriter(budget, self.definitions)
        self.specialised = False
        self.counters: Counter[str] = Counter()
        self._dead_results = 0  # what the rewriter remembers of scopes that have ended
        self._outputs: list[list[Term]] = []
        # The subterms of each output, found only when a pass asks whether a constant is free.
        self._walked: list[list[Term]] = []
        self._mentioned: set[Term] = set()

    def run(self, assertions: list[Term], whole: bool) -> list[Term]:
        """The assertions to encode in place of these. An exception leaves no trace."""
        mark = self.mark()
        try:
            batch = Batch(self, assertions, whole)
            for spec in self.catalog.passes if self.options["passes"] else ():
                if spec.theory and spec.theory not in batch._theories:
                    continue
                try:
                    resolve(spec.run)(batch)
                except Exception as error:
                    raise blamed(f"pass {spec.name}", error) from error
                batch._settle()
        except BaseException:
            self.restore(mark)
            raise
        return self.keep(batch.assertions)

    def keep(self, assertions: list[Term]) -> list[Term]:
        """Note that the search gets these, so that their constants are no longer free."""
        self._outputs.append(assertions)
        return assertions

    def mentioned(self) -> set[Term]:
        """The terms that the search has got."""
        while len(self._walked) < len(self._outputs):
            self._walked.append(subterms(self._outputs[len(self._walked)], self._mentioned))
        return self._mentioned

    def define(self, definitions: Mapping[Term, Term]) -> None:
        self.definitions.update(definitions)
        self.rewrite.forget()

    def mark(self) -> Mark:
        return Mark(len(self.definitions), len(self._outputs), len(self.rewrite))

    def restore(self, mark: Mark) -> None:
        self._dead_results += max(0, len(self.rewrite) - mark.remembered)
        is_bloated = 2 * self._dead_results > len(self.rewrite) + _TOLERATED_RESULTS
        if is_bloated or len(self.definitions) > mark.definitions:
            self.rewrite.forget()
            self._dead_results = 0
        while len(self.definitions) > mark.definitions:
            self.definitions.popitem()
        del self._outputs[mark.outputs :]
        while len(self._walked) > mark.outputs:
            self._mentioned.difference_update(self._walked.pop())
