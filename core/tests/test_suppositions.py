"""What a theory may ask of a search as a whole: its assertions, its limits, a place to start."""

from tollens import BOOL, Bool, Not, Or, Solver, sat, unknown, unsat
from tollens.plugin import Budget, Operator, Theory, TheorySpec, Verdict, hookimpl

HOPE = Operator("hope", (BOOL, BOOL), theory="hopes", evaluate=lambda term, value: True)
P, Q = Bool("p"), Bool("q")


def hopeful_solver(log):
    class Hopes(Theory):
        """Supposes each formula that is hoped for, and gives up one at a time."""

        def __init__(self, context):
            super().__init__(context)
            self.hoped, self.check = [], 0

        def register(self, term):
            self.context.lemma([self.context.literal(term)])
            self.hoped.append(self.context.literal(term.args[0]))

        def final_check(self):
            if self.check == self.context.checks:
                return Verdict.CONSISTENT
            self.check, self.live = self.context.checks, list(self.hoped)
            log.append((self.context.participants(), len(self.context.assertions())))
            return self.context.suppose(self.live)

        def reconsider(self, refuted):
            self.live.remove(refuted[0])
            self.context.suppose(self.live)

    class Plugin:
        @hookimpl
        def tollens_theories(self):
            yield TheorySpec("hopes", Hopes)

    return Solver(plugins=[Plugin()], passes=False)


def test_suppositions_steer_the_model_and_never_the_answer():
    log = []
    solver = hopeful_solver(log)
    solver.add(HOPE(P), HOPE(Q))
    assert solver.check() is sat
    assert solver.model()[P & Q]
    solver.add(Or(Not(P), Not(Q)))
    assert solver.check() is sat
    assert solver.model()[P ^ Q]
    assert solver.check(Not(P)) is sat
    assert solver.model()[Q]
    assert solver.check(P, Q) is unsat
    assert log == [(["hopes"], 2), (["hopes"], 3), (["hopes"], 4)]


def test_a_solver_with_anothers_budget_stops_with_it():
    budget = Budget()
    solver = Solver(budget=budget)
    solver.add(Or(P, Q))
    assert solver.check() is sat
    budget.stop("timeout")
    assert solver.check() is unknown
    assert solver.reason_unknown == "timeout"
