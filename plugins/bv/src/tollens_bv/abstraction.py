"""Wide multipliers and dividers on demand (after Niemetz, Preiner and Zohar, 2024).

Such a term starts as free bits. A full assignment is accepted if every atom keeps its truth when
the terms are given their real values. If not, each term to blame is pinned down further: first by
laws of linear size, then at the values in hand, and in the end by its circuit.
"""

from collections import Counter
from collections.abc import Iterator

from tollens import Implies, Term
from tollens.plugin import AND, Context, subterms
from tollens_bv.blaster import Blaster
from tollens_bv.operators import BVMUL, BVUDIV
from tollens_bv.sort import like, width

_MOST_ROUNDS = 40  # of lemmas, over all terms; after that a term to blame gets its circuit at once
_BITS_PER_LEMMA = 16  # the wider a term, the more lemmas are worth trying before its circuit


def laws(term: Term) -> Iterator[Term]:
    """Valid formulas about a product, a quotient or a remainder."""
    a, b = term.args
    if term.op is BVMUL:
        for factor, other in (a, b), (b, a):
            yield Implies(factor == 1, term == other)
            yield (factor | -factor) & term == term  # it has the factor's trailing zeros
        yield (term ^ a & b) & 1 == 0
    elif term.op is BVUDIV:
        yield Implies(b == 0, term == -1)
        yield Implies(b == 1, term == a)
        yield Implies(b != 0, AND(term <= a, (a < b) == (term == 0)))
        yield Implies(AND(b != 0, a == b), term == 1)
    else:
        yield term <= a
        yield Implies(b != 0, term < b)
        yield Implies((b == 0) | (a < b), term == a)
        yield Implies(a == b, term == 0)


class Abstraction:
    def __init__(self, context: Context, blaster: Blaster, atoms: list[Term]) -> None:
        self._context, self._blaster, self._atoms = context, blaster, atoms
        self._lemmas: Counter[Term] = Counter()
        self._exact: set[Term] = set()
        self._rounds = 0

    def refine(self) -> bool:
        """False if the assignment needs no refinement."""
        context, blaster = self._context, self._blaster
        if len(blaster.abstracted) == len(self._exact):
            return False
        blaster.simulate(context.truth)
        wrong = {
            term
            for term in blaster.abstracted
            if term not in self._exact and not blaster.agrees(term, context.truth)
        }
        if not wrong:
            return False
        upset = [atom for atom in self._atoms if not blaster.agrees(atom, context.truth)]
        if not upset:
            return False
        self._rounds += 1
        twins: dict[tuple[object, ...], Term] = {}
        lemmas: list[Term] = []
        cone = set(subterms(upset))
        for term in filter(cone.__contains__, blaster.abstracted):
            context.poll()
            operands = self._operands(term)
            twin = twins.setdefault((term.op, term.sort, *map(blaster.value, operands)), term)
            if twin is not term and (term in wrong or twin in wrong):
                same = map(Term.__eq__, operands, self._operands(twin))
                lemmas.append(Implies(AND(*same), term == twin))
            if term in wrong:
                lemmas += self._pin_down(term)
        for lemma in lemmas:
            context.add(lemma)
        context.wake()
        return True

    def _operands(self, term: Term) -> list[Term]:
        return sorted(term.args, key=self._blaster.value) if term.op is BVMUL else [*term.args]

    def _pin_down(self, term: Term) -> Iterator[Term]:
        blaster = self._blaster
        if self._rounds > _MOST_ROUNDS or self._lemmas[term] * _BITS_PER_LEMMA >= width(term):
            self._exact.add(term)
            blaster.make_exact(term, self._context)
            return
        if not self._lemmas[term]:
            yield from laws(term)
        self._lemmas[term] += 1
        a, b, result = (each == like(each, blaster.value(each)) for each in (*term.args, term))
        yield Implies(AND(a, b), result)

    def statistics(self) -> dict[str, int]:
        return {
            "abstracted": len(self._blaster.abstracted),
            "refinements": self._rounds,
            "made_exact": len(self._exact),
        }
