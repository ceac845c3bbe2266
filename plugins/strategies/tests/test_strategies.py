import shlex
import sys
from random import Random

import pytest
from clauses import models, pigeonhole, random_clause, random_problem
from scripts import agree_with_z3, replies

from tollens import Bool, Cnf, Solver, TollensError, sat, unknown, unsat

ENGINES = [
    {"strategy": "dpll"},
    {"strategy": "offline"},
    {"strategy": "offline", "small_conflicts": False},
    {"theory_propagation": False},
    {"partial_checks": False},
    {"small_conflicts": False},
    {"strategy": "dnf"},
]
ENCODINGS = [
    {"strategy": "eager", "eliminate": eliminate, "encode": encode}
    for eliminate in ("ackermann", "bryant")
    for encode in ("small-domain", "direct")
]
UF = "(declare-sort U 0)(declare-const a U)(declare-const b U)(declare-fun f (U) U)"


@pytest.mark.parametrize("options", ENGINES + ENCODINGS, ids=str)
def test_every_strategy_agrees_with_z3(options):
    answers = []
    for seed in range(24):
        arithmetic = options in ENGINES and seed % 2
        is_exponential = options.get("strategy") == "dnf" or "small_conflicts" in options
        steps = 6 if is_exponential else 20
        answers += agree_with_z3(random_problem(seed, arithmetic, steps), **options)
    assert {*answers} == {"sat", "unsat"}


@pytest.mark.parametrize("strategy", ["dpll", "offline", "dnf", "resolution"])
def test_clauses_get_the_answer_of_brute_force(strategy):
    for seed in range(40):
        rng = Random(seed)
        clauses = [random_clause(rng, 6, rng.choice((2, 3))) for _ in range(16)]
        solver = Solver(strategy=strategy)
        solver.add(Cnf(clauses))
        assert solver.check() is (sat if models(6, clauses) else unsat)


def test_dpll_learns_nothing():
    solver = Solver(strategy="dpll")
    solver.add(Cnf(pigeonhole(4)))
    assert solver.check() is unsat
    assert solver.statistics()["learned_literals"] == 0 < solver.statistics()["conflicts"]


def test_each_line_of_a_refutation_is_a_resolvent(capsys):
    solver = Solver(strategy="resolution")
    solver.add(Cnf(clauses := pigeonhole(3)))
    assert solver.check() is unsat
    lines = {}
    for line in capsys.readouterr().err.splitlines():
        number, rest = line.split(": {")
        literals, origin = rest.split("} from ")
        clause = lines[number] = set(map(int, literals.split()))
        if origin == "the input":
            assert clause in map(set, clauses)
        else:
            left, right = (lines[parent] for parent in origin.split(" and "))
            (pivot,) = (each for each in left if -each in right)
            assert clause == (left | right) - {pivot, -pivot}
    assert not clause


def test_an_external_solver_s_model_maps_back(tmp_path):
    options = {"dump_cnf": str(tmp_path / "dump.cnf")}
    options["sat_solver"] = shlex.join([sys.executable, "-m", "tollens"])
    script = UF + "(assert (distinct (f a) (f b)))(check-sat)(assert (= a b))(check-sat)"
    assert replies(script, **options) == ["sat", "unsat"]
    assert (tmp_path / "dump.cnf").read_text().startswith("p cnf ")


@pytest.mark.parametrize("program", ["print('s SATISFIABLE')", "pass", "while 1: pass"])
def test_an_external_solver_that_fails_gives_unknown(program):
    command = shlex.join([sys.executable, "-c", program])
    assert Solver(strategy="eager", sat_solver=command, timeout=0.5).check() is unknown


def test_a_strategy_says_why_it_cannot_take_a_problem():
    (error,) = replies("(declare-const x Int)(assert (> x 0))(check-sat)", strategy="eager")
    assert "takes only QF_UF" in error
    with pytest.raises(TollensError, match="takes only a DIMACS file"):
        Solver(strategy="resolution").check(Bool("p"))
    with pytest.raises(TollensError, match="the option trace cannot follow it"):
        Solver(strategy="dnf", trace=True).check()
    with pytest.raises(TollensError, match="there is no strategy best"):
        Solver(strategy="best")
