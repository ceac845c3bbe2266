"""Looking for a model at the word level, before a large circuit is built.

Each move takes the first false assertion, and passes the value that it needs down one path to a
constant (Niemetz, Preiner and Biere, "Propagation based local search for bit-precise reasoning",
2017). The search gets a fraction of the time that the circuit would take to build.
"""

from random import Random

from tollens import BOOL, Term
from tollens.plugin import DISTINCT, Batch, subterms
from tollens_bv import operators as op
from tollens_bv.network import Network
from tollens_bv.problem import settle, whole_problem
from tollens_bv.repairs import Repairs, mask_of
from tollens_bv.sort import width

_WIDEST_TERM = 1 << 16  # one division at this width takes milliseconds
_MOST_WORK = 6_000_000
_WORK_PER_GATE = 12
_WORK_PER_STEP = 40  # a step down a path runs in Python
_FIRST_PATIENCE = 30  # moves that reach no later assertion than before
_PATIENCE_GROWTH = 1.2


def search_locally(batch: Batch) -> None:
    least = batch.options["bv_local_search"]
    terms = whole_problem(batch) if least else []
    gates = sum(map(_gates, terms))
    if not terms or gates < least or not all(map(_is_handled, terms)):
        return
    search = _Search(batch, terms, min(_MOST_WORK, _WORK_PER_GATE * gates))
    if search.run():
        settle(batch, search.constants, search.network.value)
    batch.count("bv.local_moves", search.moves)


class _Search:
    def __init__(self, batch: Batch, terms: list[Term], budget: int) -> None:
        depths: dict[Term, int] = {}
        for term in terms:
            depths[term] = 1 + max(map(depths.__getitem__, term.args), default=0)
        assertions = sorted(batch.assertions, key=depths.__getitem__)
        self.network = Network(subterms(assertions), assertions, batch.poll)
        self.constants = [term for term in terms if term.is_constant]
        self.moves = 0
        self._ranks = {assertion: rank for rank, assertion in enumerate(assertions)}
        self._random, self._from_zeros = Random(batch.options["seed"]), True
        self._repairs = Repairs(self.network.value, self._random).by_operator
        self._poll, self._budget = batch.poll, budget

    def run(self) -> bool:
        """Whether it found a model. A walk that is stuck rarely recovers, so it starts anew."""
        patience, best, idle = float(_FIRST_PATIENCE), 0, 0
        while (false := self.network.first_false()) is not None:
            if self.network.work > self._budget:
                return False
            best, idle = (self._ranks[false], 0) if self._ranks[false] > best else (best, idle + 1)
            if idle < patience:
                self._move(false)
                continue
            patience, best, idle = patience * _PATIENCE_GROWTH, 0, 0
            self._restart()
        return True

    def _restart(self) -> None:
        """From zeros and from random values in turn."""
        self._budget -= _WORK_PER_STEP * (1 + len(self.constants) // 4)
        self._from_zeros = not self._from_zeros
        for constant in self.constants:
            bits = 0 if self._from_zeros else mask_of(constant).bit_length()
            self.network.assign(constant, self._random.getrandbits(bits))

    def _move(self, term: Term) -> None:
        self.moves += 1
        wanted = 1
        while term.args and wanted != self.network.value(term):
            self._poll()
            self._budget -= _WORK_PER_STEP + len(term.args)
            term, wanted = self._repairs[term.op](term, wanted)
            wanted &= mask_of(term)
        if term.is_constant:
            self.network.assign(term, wanted)


def _is_handled(term: Term) -> bool:
    return term.op is not DISTINCT and (term.sort is BOOL or width(term) <= _WIDEST_TERM)


def _gates(term: Term) -> int:
    """Roughly how many its own circuit has."""
    args = term.args
    if len(args) < 2 or term.op is op.CONCAT or args[-1].sort is BOOL:
        return 0
    bits = width(args[-1])
    if term.op is op.BVMUL and args[0].is_value:
        return bits * int(args[0].value ^ args[0].value >> 1).bit_count()
    if term.op is op.BVMUL or term.op is op.BVUDIV or term.op is op.BVUREM:
        return bits * bits
    return bits * len(args)
