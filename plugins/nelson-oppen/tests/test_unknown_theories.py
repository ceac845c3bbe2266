"""Theories that the method has never heard of, combined with euf."""

import pytest

from tollens import Const, DeclareSort, Distinct, Function, Solver, sat, unsat
from tollens.plugin import EQ, SortConstructor, Theory, TheorySpec, Verdict

pytest.importorskip("tollens_euf")

U = DeclareSort("U")
TRIT = SortConstructor(
    "Trit", theory="trits", values=lambda sort: iter(range(3)), cardinality=lambda sort: 3
)()


class Careless(Theory):
    """Plain equality, which takes no notice of how few values its sort has."""

    def __init__(self, context):
        super().__init__(context)
        self.atoms = {}

    def register(self, term):
        if term.op is EQ:
            self.atoms[self.context.literal(term)] = term.args

    def final_check(self):
        truth, self.classes = self.context.truth, {}
        for left, right in (sides for literal, sides in self.atoms.items() if truth(literal)):
            if self.find(left) is not self.find(right):
                self.classes[self.find(left)] = self.find(right)
        for literal, (left, right) in self.atoms.items():
            if not truth(literal) and self.find(left) is self.find(right):
                self.context.conflict([-literal, *filter(truth, self.atoms)])
                return Verdict.MORE
        return Verdict.CONSISTENT

    def find(self, term):
        return self.find(self.classes[term]) if term in self.classes else term

    def begin_model(self, model):
        self.numbers = {}

    def value(self, term, model):
        return self.numbers.setdefault(self.find(term), len(self.numbers))


@pytest.mark.parametrize(("count", "expected"), [(3, sat), (4, unsat)])
def test_the_cardinality_in_a_signature_is_enforced(count, expected):
    f, solver = Function("f", TRIT, U), Solver(plugins=[TheorySpec("trits", Careless)])
    assert solver.check(Distinct(f(Const(f"t{n}", TRIT)) for n in range(count))) is expected


def test_equalities_travel_both_ways():
    f, g = Function("f", TRIT, U), Function("g", U, TRIT)
    x, y, z = (Const(name, TRIT) for name in "xyz")
    solver = Solver(plugins=[TheorySpec("trits", Careless)], passes=False)
    solver.add(x == y, g(f(x)) == z)
    assert solver.check() is sat
    assert solver.check(g(f(y)) != z) is unsat
