"""Looks for a model that falsifies what a theory claims to be valid.

Small values are tried first, which needs only the evaluators. Then a new solver is asked, which
has none of the first one's state. Either way the evaluators confirm the model, so a complaint is
never a guess; a claim that is not refuted may yet be wrong.
"""

from __future__ import annotations

from collections import Counter
from itertools import islice
from random import Random
from typing import TYPE_CHECKING

from tollens._errors import TollensError
from tollens._models.model import Model
from tollens._solver.observer import SearchView
from tollens._solver.result import sat
from tollens._solver.solver import Solver
from tollens._terms.boolean import NOT
from tollens._terms.function import is_declared
from tollens._terms.names import FreshName
from tollens._terms.term import Term
from tollens._terms.walk import subterms

if TYPE_CHECKING:
    from tollens._theories.host import Host

_SAMPLES, _SMALL_VALUES = 24, 6
_MOST_SECONDS = 1.0  # for each claim


class Judge:
    def __init__(self, host: Host) -> None:
        self._host, self._random = host, Random(0)
        self._formula = SearchView(host).formula
        self._judged: set[frozenset[int]] = set()
        self.private: list[int] = []
        """Variables that stand for no term. Their theory may say what they mean."""
        self.counts = Counter[str]({"check.claims_tested": 0, "check.claims_passed_over": 0})

    def refute_clause(self, clause: list[int]) -> Model | None:
        formulas = [*map(self._formula, clause)]
        known = [formula for formula in formulas if formula is not None]
        if len(known) < len(clause):
            self.counts["check.claims_passed_over"] += 1
            return None
        if frozenset(clause) in self._judged:
            return None
        self._judged.add(frozenset(clause))
        return self.refute(known)

    def refute(self, disjuncts: list[Term]) -> Model | None:
        """A model of what holds for good, in which none of these does."""
        if not _is_plain(disjuncts):
            self.counts["check.claims_passed_over"] += 1
            return None
        self.counts["check.claims_tested"] += 1
        denial = [NOT(formula) for formula in disjuncts]
        model = self._satisfy(denial)
        if model is None:
            return None
        # A theory may leave out reasons that hold for good.
        port = self._host.theories[0].context if self._host.theories else None
        if port is None or any(self._formula(x) is None for x in self.private if port.is_fixed(x)):
            return None
        fixed = filter(port.is_fixed, range(1, self._host.engine.variables + 1))
        facts = [self._formula(each if port.truth(each) else -each) for each in fixed]
        ground = [fact for fact in facts if fact is not None and not fact.has_variables]
        return self._satisfy(denial + ground) if ground else model

    def _satisfy(self, formulas: list[Term]) -> Model | None:
        try:
            return self._sample(formulas) or self._solve(formulas)
        except TollensError:  # such as an operator that is the theory's own, and has no evaluator
            return None

    def _sample(self, formulas: list[Term]) -> Model | None:
        constants = [term for term in subterms(formulas) if term.is_constant]
        sorts = {constant.sort for constant in constants}
        small = {sort: list(islice(sort.values(), _SMALL_VALUES)) for sort in sorts}
        for _ in range(_SAMPLES if constants else 1):
            self._host.budget.poll()
            values = {each: self._random.choice(small[each.sort]) for each in constants}
            model = Model(values, {}, {}, {})
            if all(model[formula] for formula in formulas):
                return model
        return None

    def _solve(self, formulas: list[Term]) -> Model | None:
        budget, plugins = self._host.budget, self._host.catalog.plugins
        given = [plugin.offers.get("theory", ()) for plugin in plugins if not plugin.entry_point]
        solver = Solver(plugins=[spec for specs in given for spec in specs], passes=False)
        solver.set_option("timeout", max(1e-9, min(_MOST_SECONDS, budget.seconds_left)))
        solver.add(formulas)
        result = solver.check()
        if solver.reason_unknown == "interrupted":
            budget.stop("interrupted")
        return solver.model() if result is sat else None


def _is_plain(formulas: list[Term]) -> bool:
    """Whether the evaluators give it all its meaning. A lemma may define a fresh symbol."""
    return not any(
        term.has_variables
        or (term.is_constant and isinstance(term.name, FreshName))
        or (is_declared(term.op) and (term.op.theory != "euf" or term.name.startswith("@")))
        for term in subterms(formulas)
    )
