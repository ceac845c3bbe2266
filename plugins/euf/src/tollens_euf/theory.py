"""The theory: the e-graph does the search's work, and its classes are the model."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence

from tollens import Element, Sort, Term
from tollens.plugin import Context, ModelBuilder, Theory
from tollens_euf.egraph import EGraph
from tollens_euf.transitivity import Transitivity


class EufTheory(Theory):
    handles_distinct = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.egraph = egraph = EGraph(context)
        self._transitivity = Transitivity(context)
        if context.options["euf_transitivity"]:
            egraph._on_chain = self._transitivity.add_fan
        # The engine calls the compiled methods directly, with no Python frame between.
        vars(self).update(
            register=egraph._register,
            propagate=egraph._propagate,
            explain=egraph._explain,
            push=egraph._push,
            pop=egraph._pop,
        )

    def arrangement(self, terms: Sequence[Term]) -> Sequence[Hashable]:
        return [self.egraph.find(term).id for term in terms]

    def begin_model(self, model: ModelBuilder) -> None:
        self._elements: dict[Term, Element] = {}
        self._sizes: Counter[Sort] = Counter()

    def value(self, term: Term, model: ModelBuilder) -> Element:
        root = self.egraph.find(term)
        if root not in self._elements:
            self._elements[root] = Element(term.sort, self._sizes[term.sort])
            self._sizes[term.sort] += 1
        return self._elements[root]

    def statistics(self) -> Mapping[str, int]:
        return {**self.egraph._statistics(), "transitivity_lemmas": len(self._transitivity.added)}


def egraph_of(context: Context) -> EGraph:
    """The one e-graph of a theory's search."""
    theory = context.theory("euf")
    assert isinstance(theory, EufTheory)
    return theory.egraph
