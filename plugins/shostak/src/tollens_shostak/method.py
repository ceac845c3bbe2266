"""Shostak's method (1984), arranged as CC(X) (Conchon, Contejean, Kanig and Lescuyer, 2008).

Each equality of a theory is solved, and its solution substituted everywhere. Shared terms whose
canonical forms become the same are merged in the e-graph, so that congruence is closed modulo the
canoniser; what the e-graph then merges is solved in its turn.

Inequalities have no solved form. They stay with their theory, which hands over the equalities
that it implies, and a case split settles any pair that is still in doubt after that.
"""

from collections import Counter, deque
from collections.abc import Mapping
from functools import partial

from tollens import Term, TollensError
from tollens.plugin import Combination, Context, Theory, Verdict
from tollens_euf import egraph_of
from tollens_shostak.forms import ShostakTheory, SolvedForms


class Shostak(Combination):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph, self._euf = egraph_of(context), context.theory("euf")
        self._merges = self._egraph.watch_merges(context, lambda sort: sort.theory is not None)
        self._forms: dict[Theory, SolvedForms] = {}
        self._untracked: deque[Term] = deque()
        self._equations: dict[int, Term] = {}  # by literal
        self._scanned = 0
        self._counts = Counter[str](
            dict.fromkeys(["solved_forms", "substitutions", "canonisations", "merges", "splits"], 0)
        )

    def connect(self, term: Term, theory: Theory) -> None:
        super().connect(term, theory)
        if theory is self._euf:
            return
        if theory not in self._forms:
            if not isinstance(theory, ShostakTheory):
                raise TollensError(
                    f"the theory {theory.context.name} has no canonize and solve, which Shostak's "
                    "method needs: use --combination nelson-oppen (tollens-nelson-oppen)"
                )
            self._forms[theory] = SolvedForms(theory, self.context.on_undo, self._counts)
            self._scanned = 0
        if theory is self.owner(term):
            self._queue(term)

    def _queue(self, term: Term) -> None:
        self._untracked.append(term)
        self.context.wake()

    def propagate(self, literals: list[int]) -> None:
        self._watch_new_equations()
        while self._untracked:
            term = self._untracked.popleft()
            self.context.on_undo(partial(self._queue, term))
            self._forms[self.owner(term)].track(term)
        for literal in literals:
            if literal > 0 and not self._assume(literal):
                return
        if self._merge_collisions():
            self._export_merges()

    def _watch_new_equations(self) -> None:
        for atom in self.context.equalities[self._scanned :]:
            literal = self.context.literal(atom)
            if literal not in self._equations and self.owner(atom.args[0]) in self._forms:
                self._equations[literal] = atom
                self.context.watch(literal)
        self._scanned = len(self.context.equalities)

    def _assume(self, literal: int) -> bool:
        self.context.poll()
        left, right = self._equations[literal].args
        conflict = self._forms[self.owner(left)].assume(left, right, frozenset([literal]))
        if conflict is not None:
            self.context.conflict(conflict)
        return conflict is None

    def _merge_collisions(self) -> bool:
        for forms in self._forms.values():
            while forms.collisions:
                left, right, reasons = forms.collisions.pop()
                if left in self._egraph and right in self._egraph:
                    self._counts["merges"] += not self._egraph.are_equal(left, right)
                    going_on = self._egraph.merge(left, right, reasons)
                else:
                    going_on = self.context.imply(self.equality(left, right), reasons)
                if not going_on:
                    return False
        return True

    def _export_merges(self) -> None:
        """Make an atom of what congruence has found. The e-graph implies it, and it is solved."""
        merges = self._merges[:]
        self._merges.clear()
        for left, right in merges:
            if left in self.holders and right in self.holders:
                forms = self._forms.get(self.owner(left))
                if forms is not None and not forms.are_equal(left, right):
                    self.equality(left, right)
        self._watch_new_equations()

    def pop(self, count: int) -> None:
        for forms in self._forms.values():
            forms.collisions.clear()

    def final_check(self) -> Verdict:
        self._watch_new_equations()
        for theory, forms in list(self._forms.items()):
            news = [each for each in theory.implied_equalities() if not forms.are_equal(*each[:2])]
            for left, right, reasons in news:
                if not self.context.imply(self.equality(left, right), reasons):
                    break
            if news:
                self.context.wake()
                return Verdict.MORE
        pairs = self.disagreements()
        for left, right in pairs:
            self.context.prefer_phase(self.equality(left, right))
        self._counts["splits"] += len(pairs)
        return Verdict.MORE if pairs else Verdict.CONSISTENT

    def statistics(self) -> Mapping[str, int]:
        return {"shared_terms": len(self.holders), **self._counts}
