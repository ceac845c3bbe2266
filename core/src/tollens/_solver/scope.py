"""One level of the assertion stack."""

from tollens._encoding.cnf import Cnf
from tollens._passes.preprocessor import Mark, Preprocessor
from tollens._terms.boolean import BOOL
from tollens._terms.operator import FreshConst
from tollens._terms.term import Term


class Scope:
    def __init__(self, guarded: bool) -> None:
        self.guard = FreshConst(BOOL, "scope") if guarded else None
        """Its clauses bind only while this is assumed, and so does what is learned from them."""
        self.assertions: list[Term] = []
        self.tracked: list[Term] = []
        """Assertions that an unsat core may name. Each is assumed, so no pass may use it."""
        self.cnfs: list[Cnf] = []
        self.forget_preparation()

    def forget_preparation(self) -> None:
        self.prepared: list[Term] = []
        self.prepared_tracked: list[Term] = []
        self.start: Mark | None = None
        """The preprocessor's state before it saw this scope."""
        self._consumed = 0

    def prepare(self, preprocessor: Preprocessor, whole: bool) -> None:
        """Preprocess what is new. Outer scopes must have been prepared first."""
        if self.start is None:
            self.start = preprocessor.mark()
        if new := self.assertions[self._consumed :]:
            self.prepared += preprocessor.run(new, whole)
            self._consumed = len(self.assertions)
        if new := self.tracked[len(self.prepared_tracked) :]:
            self.prepared_tracked += preprocessor.keep([*map(preprocessor.rewrite, new)])
