"""The theory: each atom is made equivalent to a circuit, and the SAT engine does the rest.

Terms become gates as they are registered. Gates become clauses just before the next decision, when
it is known which of them are shared. Values come from running the gates on the engine's inputs.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from tollens import BOOL, Sort, Term
from tollens.plugin import EQ, ITE, NOT, Context, ModelBuilder, Theory, Verdict
from tollens_bv.abstraction import Abstraction
from tollens_bv.blaster import Blaster
from tollens_bv.operators import INT_TO_BV, SBV_TO_INT, UBV_TO_INT
from tollens_bv.rewrite import rewrite
from tollens_bv.rules.slices import cut
from tollens_bv.sort import BITVEC, ones, word
from tollens_bv.transitivity import Transitivity
from tollens_bv.trichotomy import Trichotomy

if TYPE_CHECKING:
    from tollens_bv.conversions import Conversions

_CONVERSIONS = frozenset([UBV_TO_INT, SBV_TO_INT, INT_TO_BV])


def _is_foreign(term: Term) -> bool:
    """Whether it is an integer that a conversion takes or gives, or an equation between such."""
    return (term.args[0] if term.sort is BOOL else term).sort.constructor is not BITVEC


class BitVectorTheory(Theory):
    handles_ite = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._blaster = Blaster(context.poll, context.options["bv_abstraction"])
        self._atoms: list[Term] = []
        self._abstraction = Abstraction(context, self._blaster, self._atoms)
        self._trichotomy = Trichotomy(context)
        self._transitivity = Transitivity(context)
        self._conversions: Conversions | None = None
        self._shared: Counter[Sort] = Counter()
        self._unknowns: list[Term] = []
        self._inputs: dict[int, tuple[Term, int, bool]] = {}  # by variable, once `meaning` asks

    def register(self, term: Term) -> None:
        if term.op in _CONVERSIONS:
            self._add_conversion(term)
        if _is_foreign(term):
            return
        if term.op is ITE:
            self._add_condition(term.args[0])
        if not self._blaster.add(term):
            self._add_without_circuit(term)
        if term.sort is BOOL:
            literal = self.context.literal(term)
            self._blaster.tie(term, literal)
            self._atoms.append(term)
            self._trichotomy.relate(term, literal)
            if term.op is EQ:
                self._transitivity.add(term, literal)
            self.context.wake()

    def _add_conversion(self, term: Term) -> None:
        from tollens_bv.conversions import Conversions  # which needs tollens-lia

        self._conversions = self._conversions or Conversions(self.context)
        self._conversions.add(term)

    def _add_condition(self, formula: Term) -> None:
        if formula not in self._blaster:
            if formula.op is NOT and formula.args[0] in self._blaster:
                self._blaster.add(formula)
            else:
                self._blaster.add_unknown(formula, self.context.literal(formula))

    def _add_without_circuit(self, term: Term) -> None:
        # Another theory may introduce a term as it stands, with an operator that rewriting removes.
        definition = rewrite(term) if term.op.theory == "bv" and term.op is not INT_TO_BV else None
        if definition is None:
            self._blaster.add_unknown(term)
            self._unknowns.append(term)
            return
        definition = self.context.rewrite(definition)
        if term.sort is BOOL:
            self._add_condition(definition)
        else:
            self.context.introduce(definition)
        self._blaster.add_synonym(term, definition)

    def propagate(self, literals: list[int]) -> None:
        if self._conversions:
            self._conversions.relate_pending()
        self._transitivity.close()
        self._blaster.write(self.context)
        self._inputs.clear()

    def final_check(self) -> Verdict:
        self._blaster.forget_values()
        return Verdict.MORE if self._abstraction.refine() else Verdict.CONSISTENT

    def check_model(self, model: ModelBuilder) -> Verdict:
        refined = self._conversions and self._conversions.refine(model)
        return Verdict.MORE if refined else Verdict.CONSISTENT

    def share(self, term: Term) -> None:
        # Unknowns that are free to differ should, or each pair would cost a case split.
        if not (self.context.owns(term) or _is_foreign(term)):
            self._shared[term.sort] += 1
            self._blaster.suggest(term, self._shared[term.sort] & ones(term))

    def arrangement(self, terms: Sequence[Term]) -> Sequence[Hashable]:
        self._blaster.simulate(self.context.truth)
        return [term.id if _is_foreign(term) else self._blaster.value(term) for term in terms]

    def disputes(self, keys: Mapping[Term, Hashable]) -> Iterable[tuple[Term, Term]]:
        return ()  # `check_model` sees to integers, whatever values they get

    def begin_model(self, model: ModelBuilder) -> None:
        self._blaster.simulate(self.context.truth)

    def value(self, term: Term, model: ModelBuilder) -> int:
        return self._blaster.value(term)

    def meaning(self, variable: int) -> Term | None:
        """The bits of unknowns have one. Gates do not."""
        self._inputs = self._inputs or {
            abs(literal): (term, place, literal > 0)
            for term in self._unknowns
            if term.sort is not BOOL
            for place, literal in enumerate(self._blaster.literals(term))
        }
        if variable not in self._inputs:
            return None
        term, place, is_set = self._inputs[variable]
        return EQ(cut(term, place, place), word(int(is_set), 1))

    def statistics(self) -> Mapping[str, int]:
        figures = {**self._blaster.statistics(), **self._abstraction.statistics()}
        return {**figures, "triangles": self._transitivity.triangles}
