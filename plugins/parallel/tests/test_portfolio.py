"""`--jobs`: a rival's answer is as good as the solver's own, and no process outlives the race."""

import os
import signal

import pytest
from workers import eventually, has_ended, let_workers_win, pigeons, solving_under, start

from tollens import Bool, Cnf, Solver, TollensError, run_smtlib, sat, unsat
from tollens.plugin import Problem, Theory, TheorySpec
from tollens_parallel import portfolio, race

MIXED = """
    (set-option :produce-unsat-cores true)
    (declare-datatype List ((nil) (cons (head Int) (tail List))))
    (declare-sort U 0) (declare-fun f (U) Int) (declare-const u U) (declare-const l List)
    (declare-const a (Array Int (_ BitVec 4))) (declare-const x Int)
    (assert (! (= (f u) (+ x 1) (head l) (div 5 0)) :named chain))
    (assert (and (= x 6) (= (select a x) #xa) (= (tail l) nil) ((_ is cons) l)))
    (assert (! (> x 0) :named idle))
    (check-sat) (get-value (l (select a 6) (f u) (div 5 0)))
    (push) (assert (! (< (f u) 7) :named low)) (check-sat) (get-unsat-core) (pop)
    (define-fun-rec sum ((n Int)) Int (ite (<= n 0) 0 (+ n (sum (- n 1)))))
    (assert (= (sum 3) x)) (check-sat) (get-value ((sum 4)))
"""


@pytest.fixture
def rivals_win(monkeypatch):
    let_workers_win(monkeypatch)


@pytest.mark.parametrize("cubes", [False, True])
def test_an_easy_problem_starts_no_process(monkeypatch, cubes):
    monkeypatch.setattr(race, "HEAD_START", 60)
    solver = Solver(jobs=4, cubes=cubes)
    assert solver.check(Bool("p")) is sat
    assert solver.statistics()["parallel.workers"] == 0


@pytest.mark.parametrize("options", [{"jobs": 2}, {"jobs": 1, "cubes": True}], ids=str)
def test_a_workers_models_and_cores_serve_an_incremental_script(rivals_win, options):
    assert run_smtlib(MIXED, **options) == [
        "sat",
        "((l (cons 7 nil)) ((select a 6) #xa) ((f u) 7) ((div 5 0) 7))",
        "unsat",
        "(chain low)",
        "sat",
        "(((sum 4) 10))",
    ]
    assert not solving_under(os.getpid())


def test_a_rival_answers_for_clauses_and_assumptions(rivals_win):
    p, q, r = map(Bool, "pqr")
    solver, cnf = Solver(jobs=3), Cnf([[1, 2], [-1], [-2, -3]])
    solver.add(cnf, ~p | ~q)
    assert solver.check(p) is sat
    assert (solver.model()[cnf], solver.model()[q]) == ([-1, 2, -3], False)
    assert solver.check(p, r, q) is unsat
    assert [each.name for each in solver.unsat_core()] == ["p", "q"]
    assert solver.statistics()["parallel.workers_won"] == 2


def test_a_wrong_model_from_a_rival_is_not_believed(rivals_win, monkeypatch):
    monkeypatch.setattr(Problem, "unpack", lambda problem, packed: problem.model())
    solver = Solver(jobs=2)
    assert solver.check(Bool("p")) is not sat
    assert "the model falsifies p" in solver.reason_unknown


def test_the_configurations_differ_in_more_than_their_seeds():
    options = {**Solver()._options, "seed": 7}
    found = [portfolio.configuration(options, place) for place in range(1, 7)]
    assert [each.pop("seed") for each in found] == list(range(8, 14))
    assert len({frozenset(each.items()) for each in found}) == 6


def test_a_theory_that_is_not_installed_cannot_be_raced(rivals_win):
    with pytest.raises(TollensError, match="not installed"):
        Solver(jobs=2, plugins=[TheorySpec("own", Theory)]).check()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"jobs": 2, "proof": os.devnull}, "portfolio.*proof"),
        ({"cubes": True, "trace": True}, "cubes.*trace"),
        ({"cubes": True, "strategy": "dnf"}, "two strategies"),
        ({"cubes": True, "strategy": "portfolio"}, "two strategies"),
        ({"jobs": 2, "dump_cnf": os.devnull}, "two strategies, portfolio and eager"),
        ({"jobs": "two"}, "jobs: it must be a whole number"),
        ({"jobs": 2, "timeout": "soon"}, "timeout: it must be a number"),
        ({"strategy": "portfolio"}, "needs --jobs"),
    ],
)
def test_options_that_cannot_work_together_are_an_error(options, words):
    with pytest.raises(TollensError, match=words):
        Solver(**options).check()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL, None])
@pytest.mark.parametrize("flags", [["--jobs=2"], ["--jobs=1", "--cubes"]], ids=" ".join)
def test_no_worker_outlives_ctrl_c_the_parents_death_or_a_timeout(tmp_path, flags, ending):
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with start(
        "tollens", *flags, f"--timeout={60 if ending else 1.5}", tmp_path / "hard.cnf"
    ) as run:
        (rival,) = eventually(lambda: solving_under(run.pid))
        if ending:
            run.send_signal(ending)
        output, _ = run.communicate()
    assert output == ("" if ending == signal.SIGKILL else "s UNKNOWN\n")
    eventually(lambda: has_ended(rival))


def test_a_rival_that_dies_leaves_the_search_running(tmp_path):
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with start("tollens", "--jobs=2", "--timeout=2", "--stats", tmp_path / "hard.cnf") as run:
        eventually(lambda: solving_under(run.pid))[0].kill()
        output, remarks = run.communicate()
    assert output == "s UNKNOWN\n"
    assert "unknown: timeout" in remarks
    assert ":parallel.workers-lost 1" in remarks
