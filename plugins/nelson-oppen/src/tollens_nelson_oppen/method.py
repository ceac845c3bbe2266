"""Nelson and Oppen's combination (1979), guided by models (de Moura and Bjorner, 2008).

The core has purified the problem: each theory sees the others' terms as unknowns. The theories'
models then make one model if they agree on which shared terms are equal. For each pair on which
they differ, the equality becomes an atom of both. A theory that can prove it gives its reasons;
otherwise the search tries it both ways, which is what a non-convex theory needs.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import combinations

from tollens import Sort, Term
from tollens.plugin import Combination, Context, Theory, Verdict


class NelsonOppen(Combination):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._theories: dict[Theory, None] = {}
        self._finite: defaultdict[Sort, dict[Term, None]] = defaultdict(dict)
        self._counts = Counter[str]({"implied_equalities": 0, "splits": 0})

    def connect(self, term: Term, theory: Theory) -> None:
        super().connect(term, theory)
        self._theories[theory] = None
        if term.sort.cardinality is not None:
            self._finite[term.sort][term] = None

    def final_check(self) -> Verdict:
        pairs = self.disagreements()
        if not pairs:
            return Verdict.MORE if self._limit_finite_sorts() else Verdict.CONSISTENT
        disputed = {term for pair in pairs for term in pair}
        for theory in list(self._theories):
            for left, right, reasons in list(theory.implied_equalities()):
                if (
                    left in disputed
                    and right in disputed
                    and not self._pass_on(left, right, list(reasons))
                ):
                    return Verdict.MORE
        for left, right in pairs:
            literal = self.equality(left, right)
            if self.context.truth(literal) is None:
                self.context.prefer_phase(literal)  # one of the models has it so already
                self._counts["splits"] += 1
        return Verdict.MORE

    def _pass_on(self, left: Term, right: Term, reasons: list[int]) -> bool:
        literal = self.equality(left, right)
        self._counts["implied_equalities"] += self.context.truth(literal) is not True
        return self.context.imply(literal, reasons)

    def _limit_finite_sorts(self) -> bool:
        """A sort of n values has no room for n + 1 different terms, whatever its theory assumes."""
        for sort, terms in self._finite.items():
            different = list({self.keys[term]: term for term in terms}.values())
            if sort.cardinality is not None and len(different) > sort.cardinality:
                pairs = combinations(different[: sort.cardinality + 1], 2)
                self.context.lemma([self.equality(*pair) for pair in pairs])
                self._counts["pigeonholes"] += 1
                return True
        return False

    def statistics(self) -> Mapping[str, int]:
        return {"shared_terms": len(self.holders), **self._counts}
