"""Transitivity lemmas over new atoms.

A row of n diamonds joins its ends by 2^n chains of equalities, and clauses over the problem's own
atoms can only refute them one by one. Atoms that relate one end to each point on the way give the
search a short proof (Bjorner, Dutertre and de Moura, 2008).
"""

from itertools import pairwise

from tollens import Term
from tollens.plugin import Context

_MOST_LEMMAS = 20_000


class Transitivity:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.added: set[tuple[int, int, int]] = set()

    def add_fan(self, chain: list[Term]) -> None:
        """For each step from a to b of a chain: start = a and a = b imply start = b."""
        if chain[0].id > chain[-1].id:
            chain.reverse()
        start, equal = chain[0], self._context.equality
        for near, far in pairwise(chain[1:]):
            key = start.id, near.id, far.id
            if key not in self.added and len(self.added) < _MOST_LEMMAS:
                self.added.add(key)
                self._context.lemma([-equal(start, near), -equal(near, far), equal(start, far)])
