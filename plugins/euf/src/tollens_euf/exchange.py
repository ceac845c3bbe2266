"""Trading equalities with other theories during the search, not only at a full assignment.

The combination method alone would find the same answers. But until it speaks, congruence is blind
to another theory's equalities, and that theory to what congruence derives.
"""

from collections import defaultdict

from tollens import Term
from tollens.plugin import Context
from tollens_euf.egraph import EGraph

_SPARE_EXPORTS = 1000
_EXPORTS_PER_TERM = 2  # each is an atom for good, which the search must then decide


class Exchange:
    def __init__(self, context: Context, egraph: EGraph) -> None:
        self._context, self._egraph = context, egraph
        self._scanned = self._linked = 0
        self._apart: defaultdict[Term, list[Term]] = defaultdict(list)
        """The equalities that the e-graph has not been given, by each of their sides."""
        self.imported: set[Term] = set()
        self.exported: set[int] = set()

    def trade(self, derived: list[tuple[Term, Term]]) -> None:
        """After propagation, which has derived that these pairs of shared terms are equal."""
        context = self._context
        room = _SPARE_EXPORTS + _EXPORTS_PER_TERM * len(self._egraph.shared) - len(self.exported)
        for left, right in derived[:room]:
            self.exported.add(context.known_equality(left, right))  # which the e-graph implies
        if context.level == 0:
            self._import_equalities()

    def _import_equalities(self) -> None:
        """Take each chain of equalities from a shared term. Values would link too much."""
        context, shared = self._context, self._egraph.shared
        atoms = context.equalities[self._scanned :]
        self._scanned += len(atoms)
        for atom in atoms:
            if any(side in self._egraph and not side.is_value for side in atom.args):
                self._take(atom)
            else:
                for side in atom.args:
                    self._apart[side].append(atom)
        while self._linked < len(shared):
            term = shared[self._linked]
            self._linked += 1
            if not term.is_value:
                for atom in self._apart.pop(term, ()):
                    self._take(atom)

    def _take(self, atom: Term) -> None:
        context = self._context
        if atom in self.imported or context.owns(atom) or context.literal(atom) in self.exported:
            return
        context.poll()
        self.imported.add(atom)
        context.introduce(atom)
