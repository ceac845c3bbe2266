"""The theory: the e-graph does the search's work, and its classes are the model."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from tollens import Element, Sort, Term
from tollens.plugin import Context, ModelBuilder, Theory, Value
from tollens_euf.disputes import Disputes
from tollens_euf.egraph import EGraph
from tollens_euf.exchange import Exchange
from tollens_euf.transitivity import Transitivity


class EufTheory(Theory):
    handles_distinct = True

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.egraph = egraph = EGraph(context)
        self._disputes = Disputes(egraph)
        self._exchange = Exchange(context, egraph)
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

    def share(self, term: Term) -> None:
        self.egraph._share(term)
        self.egraph._on_settled = self._exchange.trade

    def arrangement(self, terms: Sequence[Term]) -> Sequence[Hashable]:
        return [self.egraph.find(term).id for term in terms]

    def disputes(self, keys: Mapping[Term, Hashable]) -> Iterable[tuple[Term, Term]]:
        return self._disputes.find(keys)

    def begin_model(self, model: ModelBuilder) -> None:
        self._elements: dict[Term, Element] = {}
        self._unused: dict[Sort, Iterator[Element]] = {}

    def value(self, term: Term, model: ModelBuilder) -> Element:
        root = self.egraph.find(term)
        if root not in self._elements:
            self._elements[root] = root.value if root.is_value else self._new_element(term.sort)
        return self._elements[root]

    def _new_element(self, sort: Sort) -> Element:
        if sort not in self._unused:
            self._unused[sort] = (
                each for each in sort.values() if Value(each, sort) not in self.egraph
            )
        return next(self._unused[sort])

    def statistics(self) -> Mapping[str, int]:
        return {
            **self.egraph._statistics(),
            "transitivity_lemmas": len(self._transitivity.added),
            "imported_equalities": len(self._exchange.imported),
            "exported_equalities": len(self._exchange.exported),
        }


def egraph_of(context: Context) -> EGraph:
    """The one e-graph of a theory's search."""
    theory = context.theory("euf")
    assert isinstance(theory, EufTheory)
    return theory.egraph
