import signal
import threading

import pytest
from clauses import pigeonhole

from tollens import (
    And,
    Bool,
    Cnf,
    Not,
    Or,
    Solver,
    SortError,
    TollensError,
    Xor,
    sat,
    unknown,
    unsat,
)
from tollens.plugin import StrategySpec

p, q, r = Bool("p"), Bool("q"), Bool("r")


def formulas(clauses):
    return [Or(Bool(f"v{n}") if n > 0 else ~Bool(f"v{-n}") for n in clause) for clause in clauses]


def hopeless(**options):
    """A solver that is stuck for as long as p is assumed."""
    solver = Solver(**options)
    solver.add(*(Or(~p, formula) for formula in formulas(pigeonhole(14))))
    return solver


def test_a_timeout_gives_unknown_and_leaves_the_solver_usable():
    solver = hopeless(timeout=0.1)
    assert (solver.check(p), solver.reason_unknown) == (unknown, "timeout")
    solver.set_option("timeout", None)
    assert (solver.check(~p), solver.reason_unknown) == (sat, None)


def test_a_memory_limit_gives_unknown_and_leaves_the_solver_usable():
    solver = hopeless(memory=1)
    assert (solver.check(p), solver.reason_unknown) == (unknown, "memout")
    solver.set_option("memory", None)
    assert solver.check(~p) is sat


def test_another_thread_can_interrupt():
    solver, done = hopeless(timeout=60), threading.Event()

    def pester():
        while not done.wait(0.05):
            solver.interrupt()

    thread = threading.Thread(target=pester)
    thread.start()
    answer = solver.check(p)
    done.set()
    thread.join()
    assert (answer, solver.reason_unknown) == (unknown, "interrupted")
    assert solver.check(~p) is sat


def test_ctrl_c_gives_unknown_and_leaves_the_solver_usable():
    solver = hopeless(timeout=60)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        assert (solver.check(p), solver.reason_unknown) == (unknown, "interrupted")
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert solver.check(~p) is sat


def test_what_was_learned_outlives_scopes_and_their_collection():
    solver = Solver()
    solver.add(*(Or(~p, formula) for formula in formulas(pigeonhole(7))))
    assert solver.check(p) is unsat
    conflicts = solver.statistics()["conflicts"]
    assert conflicts > 200
    for step in range(300):
        with solver.scope():
            solver.add(Or(And(Bool(f"x{step}"), q), And(Bool(f"y{step}"), r)))
            assert solver.check() is sat
    assert solver.check(p) is unsat
    assert solver.statistics()["conflicts"] < 1.1 * conflicts


def test_popped_scopes_do_not_pile_up():
    solver = Solver()
    for step in range(2000):
        with solver.scope():
            solver.add(Or(And(Bool(f"x{step}"), q), And(Bool(f"y{step}"), r)))
            assert solver.check() is sat
    assert solver._pipeline.search.statistics()["variables"] < 500
    assert len(solver._pipeline.preprocessor.rewrite) < 6000


def test_an_eliminated_constant_binds_later_assertions_until_its_scope_ends():
    solver = Solver()
    with solver.scope():
        solver.add(p == And(q, r))
        assert solver.check() is sat
        assert solver.statistics()["eliminated_constants"] == 1
        assert solver.check(p, ~q) is unsat
    assert solver.check(p, ~q) is sat


def test_definitions_in_a_circle_are_not_all_substituted():
    solver = Solver()
    solver.add(p == And(q, r), q == Or(p, r), r == Not(p))
    assert solver.check() is unsat


def test_the_encoding_is_linear_in_distinct_subterms():
    term = p
    for step in range(2000):
        term = Xor(And(term, Bool(f"x{step}")), Or(term, Bool(f"y{step}")))
    solver = Solver()
    solver.add(term)
    assert solver.check() is sat
    assert solver.statistics()["variables"] <= 5 * 2000 + 1


def test_a_model_outlives_the_check():
    solver = Solver()
    solver.add(Xor(p, q))
    assert solver.check(p) is sat
    model = solver.model()
    assert solver.check(q) is sat
    assert (model[p], model[q], model[Xor(p, q)]) == (True, False, True)
    assert repr(model) == "Model(p=True, q=False)"


def test_a_cnf_lives_in_its_scope_and_has_its_own_variables():
    solver, first = Solver(), Cnf([[1, 2], [-1], [-2, 3]])
    solver.add(first, p)
    with solver.scope():
        solver.add(Cnf([[1], [-1]]))
        assert solver.check() is unsat
    solver.add(second := Cnf([[1], [-2]]))
    assert solver.check() is sat
    assert (solver.model()[first], solver.model()[second]) == ([-1, 2, 3], [1, -2])


@pytest.mark.parametrize(
    ("misuse", "error", "message"),
    [
        (lambda solver: solver.model(), TollensError, "there is no model"),
        (lambda solver: solver.unsat_core(), TollensError, "there is no core"),
        (lambda solver: solver.pop(), TollensError, "cannot pop 1"),
        (lambda solver: solver.add("p"), SortError, "expected a formula"),
        (lambda solver: bool(solver.check()), TypeError, "compare it with sat"),
        (lambda solver: solver.set_option("timout", 1), TollensError, "did you mean timeout"),
        (lambda solver: solver.set_option("timeout", -1), TollensError, "above 0"),
        (lambda solver: Cnf([[1, 0]]), ValueError, "0 is no literal"),
    ],
)
def test_misuse_is_explained(misuse, error, message):
    with pytest.raises(error, match=message):
        misuse(Solver())


def test_ctrl_c_in_a_subproblem_ends_the_check_that_set_it():
    def press(problem):
        raise KeyboardInterrupt

    def delegate(problem):
        assert problem.solver(strategy="press").check() is unknown
        return problem.search()

    plugins = [StrategySpec("press", press), StrategySpec("delegate", delegate)]
    solver = hopeless(plugins=plugins, strategy="delegate", timeout=10)
    assert (solver.check(p), solver.reason_unknown) == (unknown, "interrupted")


def test_a_model_has_no_values_for_clauses_that_were_not_asserted():
    solver = Solver()
    assert solver.check() is sat
    with pytest.raises(TollensError, match="not among the assertions"):
        solver.model()[Cnf([[1]])]
