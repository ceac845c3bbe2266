"""Watches the calls between the engine and each theory, and stops at the first broken rule."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NoReturn

from tollens._audit.validity import Judge
from tollens._budget import Budget
from tollens._errors import PluginError
from tollens._plugins.catalog import Catalog
from tollens._stopwatch import Stopwatch
from tollens._terms.term import Term
from tollens._theories.context import Context
from tollens._theories.host import Host
from tollens._theories.theory import Theory

_PASSIVE = ("explain", "push", "pop", "phase", "an undo action")
"""While these run, the engine is between two of its own steps and can take no assignment."""
_MOST_SHOWN = 8


class AuditedHost(Host):
    def __init__(
        self, catalog: Catalog, options: Mapping[str, Any], budget: Budget, stopwatch: Stopwatch
    ) -> None:
        super().__init__(catalog, options, budget, stopwatch)
        self.judge = Judge(self)
        self.running: str | None = None
        """The method of a theory that the engine has called."""
        self.unexplained: list[tuple[AuditedContext, int, object]] = []
        """The lazy implications of that call, in order. Theories may share an engine, and so
        one's call can make another's implications."""

    def context(self, name: str, base: Theory | None) -> Context:
        return AuditedContext(self, name, base)

    def statistics(self) -> dict[str, int | float]:
        return {**super().statistics(), **self.judge.counts}


class _Watched:
    """A theory as the engine sees it: each call notes that it is running."""

    def __init__(self, theory: object, context: AuditedContext) -> None:
        self._theory, self._context = theory, context

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._theory, name)
        return self._context.watched(name, found) if callable(found) else found


class AuditedContext(Context):
    def __init__(self, host: AuditedHost, name: str, base: Theory | None) -> None:
        super().__init__(host, name, base)
        self._audit = host

    def _connect(self, theory: Any, rank: int) -> None:
        self._explain = self.watched("explain", theory.explain)
        super()._connect(_Watched(theory, self), rank)

    def watched(self, name: str, method: Callable[..., Any]) -> Callable[..., Any]:
        def call(*args: object) -> Any:
            outer, self._audit.running = self._audit.running, name
            try:
                result = method(*args)
                if name == "explain":
                    result = list(result)
            finally:
                self._audit.running = outer
            if name in ("propagate", "final_check"):
                self._demand_explanations()
            elif name == "pop":
                self._audit.unexplained.clear()
            return result

        return call

    def new_literal(self, count: int = 1) -> int:
        first = super().new_literal(count)
        self._audit.judge.private += range(first, first + count)
        return first

    def imply(self, literal: int, reasons: Iterable[int]) -> bool:
        reasons = list(reasons)
        self._check_moment("imply")
        self._check_inference("imply", reasons, literal)
        return super().imply(literal, reasons)

    def imply_lazily(self, literal: int, token: object) -> bool:
        self._check_moment("imply_lazily")
        self._check_literals("imply_lazily", [literal])
        was = self.truth(literal)
        fine = super().imply_lazily(literal, token)
        if was is None and fine:
            self._audit.unexplained.append((self, literal, token))
        return fine

    def conflict(self, literals: Iterable[int]) -> None:
        literals = list(literals)
        self._check_moment("conflict")
        self._check_inference("conflict", literals, None)
        super().conflict(literals)

    def lemma(self, literals: Iterable[int], removable: bool = False) -> None:
        literals = list(literals)
        self._check_literals("lemma", literals)
        self._check_validity("lemma", literals)
        super().lemma(literals, removable)

    def lemmas_from(self, numbers: array[int] | memoryview) -> None:
        super().lemmas_from(numbers)
        clause: list[int] = []
        for number in numbers:
            if number:
                clause.append(number)
            else:
                self._check_validity("lemmas_from", clause)
                clause = []

    def add(self, formula: Term) -> None:
        if (model := self._audit.judge.refute([formula])) is not None:
            self._fail("add", "a lemma must be valid", f"{formula!s:.400} is false with {model}")
        super().add(formula)

    def on_undo(self, action: Callable[[], object]) -> None:
        if not callable(action):
            self._fail("on_undo", "an undo action must be a function", f"it is {action!r}")
        super().on_undo(self.watched("an undo action", action))

    def _demand_explanations(self) -> None:
        """The engine asks for few explanations. Here each is asked for, while it still stands."""
        pending, self._audit.unexplained = self._audit.unexplained, []
        later = {literal for _, literal, _ in pending}
        for context, literal, token in pending:
            if context.truth(literal):
                try:
                    reasons = context._explain(literal, token)
                except Exception as error:
                    raise context._blame(error) from error
                if late := later.intersection(reasons):
                    found = f"{context._show([literal])} is explained by {context._show(late)}"
                    context._fail("explain", "a reason must be older than what it implies", found)
                context._check_inference("explain", reasons, literal)
            later.discard(literal)

    def _check_moment(self, call: str) -> None:
        if (running := self._audit.running) in _PASSIVE:
            self._fail(call, f"{running} must not assign or refute", "it did")

    def _check_literals(self, call: str, literals: list[int]) -> None:
        for literal in literals:
            if type(literal) is not int or not 0 < abs(literal) <= self._host.engine.variables:
                found = f"it got {literal!r}"
                self._fail(call, "a literal must be an int that the context gave out", found)

    def _check_inference(self, call: str, reasons: list[int], implied: int | None) -> None:
        conclusion = [] if implied is None else [implied]
        self._check_literals(call, reasons + conclusion)
        if stale := [reason for reason in reasons if not self.truth(reason)]:
            found = f"{self._show(stale)} is not (has something not been undone?)"
            self._fail(call, "every reason must be true", found)
        self._check_validity(call, [-reason for reason in reasons] + conclusion)

    def _check_validity(self, call: str, clause: list[int]) -> None:
        if (model := self._audit.judge.refute_clause(clause)) is not None:
            subject = "a lemma" if call.startswith("lemma") else "an inference"
            found = f"{self._show([-literal for literal in clause])} can all hold, with {model}"
            self._fail(call, f"{subject} must be valid", found)

    def _show(self, literals: Iterable[int]) -> str:
        terms = [(literal, self.term(literal)) for literal in literals]
        shown = [f"{literal if term is None else term!s:.200}" for literal, term in terms]
        return ", ".join(shown[:_MOST_SHOWN]) + (", ..." if len(shown) > _MOST_SHOWN else "")

    def _fail(self, call: str, rule: str, found: str) -> NoReturn:
        raise PluginError(f"plugin {self.name} broke a rule in {call}: {rule}, but {found}")
