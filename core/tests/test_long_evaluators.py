from tollens import BOOL, Solver, unknown
from tollens.plugin import TRUE, Operator, poll


def test_an_evaluator_that_polls_is_stopped_with_its_check_and_not_after():
    solver = Solver()

    def endless(term, value):
        solver.interrupt()
        for _ in range(10):
            poll()
        return value

    formula = Operator("endless", (BOOL, BOOL), theory=None, evaluate=endless)(TRUE)
    assert solver.check(formula) is unknown
    assert solver.reason_unknown == "interrupted"
    poll()
