"""The order in which theories judge a full assignment."""

from tollens import BOOL, Bool, Solver, sat
from tollens.plugin import Operator, Theory, TheorySpec, Verdict, hookimpl


def test_a_theory_is_asked_after_those_that_it_needs():
    asked = []

    class Witness(Theory):
        def register(self, term):
            self.context.lemma([self.context.literal(term)])

        def final_check(self):
            asked.append(self.context.name)
            return Verdict.CONSISTENT

    class Plugin:
        @hookimpl
        def tollens_theories(self):
            yield TheorySpec("top", Witness, needs=("middle",))
            yield TheorySpec("middle", Witness, needs=("bottom",))
            yield TheorySpec("bottom", Witness)

    solver = Solver(plugins=[Plugin()])
    for name in "top", "middle", "bottom":
        always = Operator(name, (BOOL, BOOL), theory=name, evaluate=lambda term, value: True)
        solver.add(always(Bool("p")))
    assert solver.check() is sat
    assert asked == ["bottom", "middle", "top"]
