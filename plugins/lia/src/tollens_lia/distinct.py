"""`distinct` over integers. A wide one gets a clause only for each pair that is seen to collide."""

from itertools import combinations

from tollens import Term
from tollens.plugin import Context
from tollens_lra import LraTheory

_MOST_EAGER = 40  # arguments; with so few, the pairs are cheap and they help propagation


class Distinctions:
    def __init__(self, context: Context, arithmetic: LraTheory) -> None:
        self._context, self._arithmetic = context, arithmetic
        self._wide: list[tuple[int, tuple[Term, ...]]] = []

    def add(self, atom: Term) -> None:
        literal = self._context.literal(atom)
        if len(atom.args) > _MOST_EAGER:
            self._wide.append((literal, atom.args))
            return
        for first, second in combinations(atom.args, 2):
            self._forbid(literal, first, second)

    def _forbid(self, literal: int, first: Term, second: Term) -> None:
        self._context.lemma([-literal, -self._context.literal(first == second)])

    def spread(self) -> bool:
        """Move colliding unknowns beyond the rest, where that is free. True if any has moved."""
        has_moved, simplex = False, self._arithmetic.simplex
        for literal, terms in self._wide:
            if not self._context.truth(literal):
                continue
            values = [self._arithmetic.concrete_value(term) for term in terms]
            below, above, seen = min(values) - 1, max(values) + 1, set()
            for term, value in zip(terms, values, strict=True):
                if value in seen and (unknown := self._arithmetic.variables.get(term)) is not None:
                    if simplex.assign({unknown: (above, 0)}):
                        has_moved, above = True, above + 1
                    elif simplex.assign({unknown: (below, 0)}):
                        has_moved, below = True, below - 1
                seen.add(value)
        return has_moved

    def forbid_collisions(self) -> bool:
        """True if there were any."""
        found = False
        for literal, terms in self._wide:
            if not self._context.truth(literal):
                continue
            holders: dict[int, Term] = {}
            for term in terms:
                value = self._arithmetic.concrete_value(term)
                if value in holders:
                    self._forbid(literal, holders[value], term)
                    found = True
                holders[value] = term
        return found
