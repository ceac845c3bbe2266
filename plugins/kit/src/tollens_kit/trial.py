"""Runs one problem, and says what is wrong with the solver's answers to it."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tollens import PluginError, Solver, Term, TollensError, sat, simplify, unknown, unsat
from tollens.plugin import subterms
from tollens_kit.brute_force import Table, without_quantifiers
from tollens_kit.problem import Step, in_force


class Fault(NamedTuple):
    kind: str
    """Shrinking keeps to one kind, so that it does not drift to another fault."""
    details: str


class Trial:
    def __init__(self, make_solver: Callable[[], Solver], table: Table) -> None:
        self._make_solver, self._table = make_solver, table
        self.outcomes = Counter[str]()
        """How many checks gave each answer, or each reason for none."""

    def answers(self, steps: Sequence[Step]) -> Fault | None:
        try:
            return self._run(steps)
        except PluginError as error:
            return Fault("a broken rule or an exception", str(error))
        except TollensError as error:  # a theory may state its limits
            self.outcomes[str(error)] += 1
            return None

    def rewrites(self, steps: Sequence[Step]) -> Fault | None:
        table = self._table
        for term in subterms(formula for step in steps for formula in step.formulas):
            if without_quantifiers(term).has_variables:
                continue
            try:
                simple = simplify(term)
            except PluginError as error:
                return Fault("a broken rule or an exception", str(error))
            pairs = zip(table.column(term), table.column(simple), strict=True)
            for row, (before, after) in enumerate(pairs):
                if before != after:
                    values = table.describe(row, [term])
                    details = f"{term} becomes {simple}, which differs with {values}"
                    return Fault("a rewrite that changes the meaning", details)
        self.outcomes["rewritten"] += 1
        return None

    def _run(self, steps: Sequence[Step]) -> Fault | None:
        solver, has_history = self._make_solver(), False
        for (command, formulas), assertions in in_force(steps):
            if command == "assert":
                solver.add(*formulas)
            elif command == "push":
                solver.push()
            elif command == "pop":
                solver.pop()
            elif fault := self._check(solver, assertions, formulas, has_history):
                return fault
            else:
                has_history = True
        return None

    def _check(
        self, solver: Solver, assertions: list[Term], assumed: tuple[Term, ...], has_history: bool
    ) -> Fault | None:
        result, reason = solver.check(*assumed), solver.reason_unknown or ""
        if reason == "interrupted":
            raise KeyboardInterrupt
        self.outcomes[reason or str(result)] += 1
        if result is unknown and reason.startswith("a bug"):
            return Fault("a model that the evaluators reject", reason)
        if result is sat:  # the solver has checked the formulas that have no quantifier
            for formula in (each for each in (*assertions, *assumed) if each.has_variables):
                if not solver.model()[without_quantifiers(formula)]:
                    return Fault("a model that the evaluators reject", f"it falsifies {formula}")
        if result is not unsat:
            return None
        needed = [*assertions, *solver.unsat_core()]
        if (row := self._table.witness(needed)) is not None:
            values = self._table.describe(row, needed)
            return Fault("a wrong unsat", f"the assertions and the core hold with {values}")
        if has_history:
            fresh = self._make_solver()
            fresh.add(*needed)
            if fresh.check() is sat:
                return Fault("state that outlives a pop", f"a new solver finds {fresh.model()}")
        return None
