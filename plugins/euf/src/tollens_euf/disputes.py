"""Which coincidences in another theory's model matter here.

Another theory may give two classes one value. An uninterpreted function minds only if it then has
two results for the same arguments, so that only those pairs need a case split.
"""

from collections.abc import Hashable, Iterator, Mapping

from tollens import Term
from tollens.plugin import is_declared
from tollens_euf.egraph import EGraph


class Disputes:
    def __init__(self, egraph: EGraph) -> None:
        self._egraph = egraph
        self._sorted = 0
        self._declared: list[Term] = []
        self._exact: dict[Term, None] = {}  # what an extension's operators take or give

    def find(self, keys: Mapping[Term, Hashable]) -> list[tuple[Term, Term]]:
        egraph = self._egraph
        self._sort_new_applications()

        def key(term: Term) -> Hashable:
            return (keys[term],) if term in keys else egraph.find(term).id

        pairs = [*self._between_exact_terms(keys)]
        table: dict[Hashable, Term] = {}
        for term in self._declared:
            rival = table.setdefault((term.op, *map(key, term.args)), term)
            if rival is not term and key(rival) != key(term):
                sides = zip(rival.args, term.args, strict=True)
                pairs += [pair for pair in sides if not egraph.are_equal(*pair)]
        if not pairs:
            for referee in egraph._referees.values():
                referee(key)
        return pairs

    def _sort_new_applications(self) -> None:
        for term in self._egraph.applications[self._sorted :]:
            if is_declared(term.op):
                self._declared.append(term)
            elif (term.op.theory or term.sort.theory) not in self._egraph._referees:
                self._exact.update(dict.fromkeys((term, *term.args)))
        self._sorted = len(self._egraph.applications)

    def _between_exact_terms(self, keys: Mapping[Term, Hashable]) -> Iterator[tuple[Term, Term]]:
        latest: dict[Hashable, Term] = {}
        classes: set[Term] = set()
        for term in self._exact:
            if term in keys and (root := self._egraph.find(term)) not in classes:
                classes.add(root)
                if keys[term] in latest:
                    yield latest[keys[term]], term
                latest[keys[term]] = term
