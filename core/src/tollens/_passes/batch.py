"""What a pass works on."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from operator import is_
from typing import TYPE_CHECKING, Any

from tollens._passes.acyclic import acyclic
from tollens._passes.connectives import conjuncts
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._passes.preprocessor import Preprocessor


class Batch:
    """The assertions of one scope that are new since the last check, rewritten and split at `and`.

    A pass changes `assertions` in place or assigns to it. The result must be equivalent, apart
    from fresh constants, unless the pass calls `specialise`.
    """

    def __init__(self, preprocessor: Preprocessor, assertions: list[Term], whole: bool) -> None:
        self._preprocessor, self._defined = preprocessor, preprocessor.definitions
        self.assertions = assertions
        self.whole = whole
        """Whether these assertions are the entire problem, with no assumptions."""
        self._normal: list[Term] | None = None  # what was last known to be in normal form
        self._normalise()

    @property
    def options(self) -> Mapping[str, Any]:
        return self._preprocessor.options

    def rewrite(self, term: Term) -> Term:
        """Its normal form, with eliminated constants replaced."""
        return self._preprocessor.rewrite(term)

    def is_free(self, term: Term) -> bool:
        """Whether it is a constant that may be eliminated: no earlier batch depends on it."""
        return term.is_constant and term not in self._defined and term not in self._mentioned

    @cached_property
    def _mentioned(self) -> set[Term]:
        return self._preprocessor.mentioned()

    def eliminate(self, equations: Mapping[Term, Term]) -> int:
        """Substitute for constants, given equations that the assertions imply.

        Those that are not free, or that would close a cycle, are passed over. Later assertions
        get the same substitution, and models give each constant its term's value. Returns how
        many constants went.
        """
        if not equations:
            return 0
        rewrite = self._preprocessor.rewrite
        candidates = {
            constant: rewrite(term)
            for constant, term in equations.items()
            if self.is_free(constant) and not term.has_variables
        }
        chosen = acyclic(candidates, self._preprocessor.budget)
        if chosen:
            self._preprocessor.define(chosen)
            self._normalise()
            self.count("eliminated_constants", len(chosen))
        return len(chosen)

    def specialise(self, reconstruction: Mapping[Term, Term] | None = None) -> None:
        """Say that the pass has kept only satisfiability, which needs `whole`.

        `reconstruction` extends the model back: it gives constants that no longer occur as terms
        over those that do. If the problem later grows, the solver starts again from the original
        assertions, and no batch is `whole` after that.
        """
        if not self.whole:
            raise ValueError("only a whole problem can be specialised")
        self._preprocessor.specialised = True
        if reconstruction:
            self._preprocessor.define(reconstruction)
            self._normal = None

    def count(self, name: str, amount: int = 1) -> None:
        """Add to a figure in the statistics."""
        self._preprocessor.counters[name] += amount

    def poll(self) -> None:
        """End the pass if a limit has been reached. Long loops call this."""
        self._preprocessor.budget.poll()

    def _normalise(self) -> None:
        self.assertions = conjuncts(map(self._preprocessor.rewrite, self.assertions))
        self._normal = self.assertions.copy()
        occurring = frozenset[str]().union(*{each.theories for each in self.assertions})
        specs = self._preprocessor.catalog.theories
        self._theories = {*occurring, *(specs[name].extends for name in occurring & specs.keys())}

    def _settle(self) -> None:
        """After a pass, most of which change nothing."""
        normal, now = self._normal, self.assertions
        if normal is None or len(normal) != len(now) or not all(map(is_, normal, now)):
            self._normalise()
