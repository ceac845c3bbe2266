"""The solved form of one theory's equalities, and the canonical form of each term under it.

Invariant: no solved unknown occurs in any form. So two terms are equal under the equalities so
far exactly when their forms are one term. Each form carries the literals on which it rests.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, Protocol, runtime_checkable

from tollens import Term

Reasons = frozenset[int]


@runtime_checkable
class ShostakTheory(Protocol):
    def canonize(self, term: Term, solved: Callable[[Term], Term]) -> Term:
        """One term for all that are equal in the theory, with `solved(u)` for each unknown u."""

    def solve(self, left: Term, right: Term) -> Sequence[tuple[Term, Term]] | None:
        """(unknown, term) pairs that, substituted in order, solve the equation; or None."""


class Form(NamedTuple):
    term: Term
    reasons: Reasons
    unknowns: frozenset[Term] = frozenset()
    """Those that occur in it, and perhaps some that have cancelled."""


class SolvedForms:
    def __init__(
        self,
        theory: ShostakTheory,
        on_undo: Callable[[Callable[[], object]], None],
        counts: Counter[str],
    ) -> None:
        self._theory, self._on_undo, self._counts = theory, on_undo, counts
        self._solved: dict[Term, Form] = {}  # by unknown
        self._tracked: dict[Term, Form] = {}  # by shared term
        self._first_with: dict[Term, Term] = {}  # by form: a shared term that has it
        # By unknown: the entries of the two tables in whose forms it occurs, or once did.
        self._uses: defaultdict[Term, dict[tuple[Term, bool], None]] = defaultdict(dict)
        self.collisions: list[tuple[Term, Term, Reasons]] = []
        """Shared terms that have come to have one form, for the caller to take."""

    def track(self, term: Term) -> None:
        """Keep a shared term's form up to date, until the search leaves this level."""
        self._store(term, False, Form(term, frozenset()))

    def assume(self, left: Term, right: Term, reasons: Reasons) -> Reasons | None:
        """Add an equality. Returns the literals of a conflict, if it has no solution."""
        one, other = (self._canonical(Form(side, reasons)) for side in (left, right))
        if one.term is other.term:
            return None
        reasons = one.reasons | other.reasons
        substitutions = self._theory.solve(one.term, other.term)
        if substitutions is None:
            return reasons
        for unknown, term in substitutions:
            self._counts["solved_forms"] += 1
            self._store(unknown, True, Form(term, reasons))
            for key, is_unknown in list(self._uses[unknown]):
                if form := (self._solved if is_unknown else self._tracked).get(key):
                    self._counts["substitutions"] += 1
                    self._store(key, is_unknown, form)
        return None

    def are_equal(self, left: Term, right: Term) -> bool:
        """Whether two shared terms have one form."""
        one, other = self._tracked.get(left), self._tracked.get(right)
        return one is not None and other is not None and one.term is other.term

    def _canonical(self, form: Form) -> Form:
        reasons = set(form.reasons)
        unknowns: set[Term] = set()

        def solved(unknown: Term) -> Term:
            if (solution := self._solved.get(unknown)) is None:
                unknowns.add(unknown)
                return unknown
            reasons.update(solution.reasons)
            unknowns.update(solution.unknowns)
            return solution.term

        self._counts["canonisations"] += 1
        term = self._theory.canonize(form.term, solved)
        return Form(term, frozenset(reasons), frozenset(unknowns))

    def _store(self, key: Term, is_unknown: bool, stale: Form) -> None:
        table = self._solved if is_unknown else self._tracked
        form, old = self._canonical(stale), table.get(key)
        if old is not None and old.term is form.term:
            return
        table[key] = form
        self._on_undo(
            partial(table.pop, key) if old is None else partial(table.__setitem__, key, old)
        )
        for unknown in form.unknowns:
            if (key, is_unknown) not in self._uses[unknown]:
                self._uses[unknown][key, is_unknown] = None
                self._on_undo(partial(self._uses[unknown].pop, (key, is_unknown)))
        if not is_unknown:
            self._look_for_twin(key, form)

    def _look_for_twin(self, term: Term, form: Form) -> None:
        if (twin := self._first_with.get(form.term)) is None:
            self._first_with[form.term] = term
            self._on_undo(partial(self._first_with.pop, form.term))
        else:
            self.collisions.append((twin, term, form.reasons | self._tracked[twin].reasons))
