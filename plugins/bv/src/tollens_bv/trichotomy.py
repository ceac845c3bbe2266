"""Just one of a < b, a = b and b < a holds. Circuits show that only one bit at a time."""

from tollens import Term
from tollens.plugin import EQ, Context
from tollens_bv.operators import BVSLT, BVULT


class Trichotomy:
    def __init__(self, context: Context) -> None:
        self._context = context
        # By order and pair of terms: the literal of each of the three cases that has an atom.
        self._cases: dict[tuple[object, int, int], dict[int, int]] = {}

    def relate(self, atom: Term, literal: int) -> None:
        op = atom.op
        if op is not EQ and op is not BVULT and op is not BVSLT:
            return
        left, right = atom.args[0].id, atom.args[1].id
        case = 0 if op is EQ else left - right
        if left > right:
            left, right = right, left
        for order in (BVULT, BVSLT) if op is EQ else (op,):
            cases = self._cases.setdefault((order, left, right), {})
            if case not in cases and left != right:
                for rival in cases.values():
                    self._context.lemma([-literal, -rival])
                cases[case] = literal
                if len(cases) == 3:
                    self._context.lemma(cases.values())
