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


def test_a_nest_of_an_associative_operator_is_evaluated_in_one_call():
    calls = []

    def every(term, *values):
        calls.append(len(term.args))
        return all(values)

    both = Operator("both", lambda *_: BOOL, theory=None, evaluate=every, associative=True)
    formula = TRUE
    for _ in range(100):
        formula = both(formula, TRUE)
    solver = Solver()
    solver.check()
    assert solver.model()[formula] is True
    assert calls == [101]
