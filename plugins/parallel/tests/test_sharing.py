"""Shared clauses arrive whole, are true where they arrive, and end with the scope they rest on."""

import pickle
import time
from random import Random

import pytest
from clauses import mixed_clauses, models, pigeonhole, random_clause
from replicas import COUNTS, by_sharing, check_against_oracles

from tollens import Bool, Cnf, Not, Or, Solver, run_smtlib, sat, unsat
from tollens.plugin import Problem
from tollens_parallel import race, sharing


def instead_of_a_race(monkeypatch, run):
    monkeypatch.setattr(race.Race, "run", lambda own, direct: run(own._problem))


@pytest.fixture
def in_turns(monkeypatch):
    rng = Random(0)
    COUNTS.clear()
    monkeypatch.setattr(race.Race, "run", lambda own, direct: by_sharing(own, rng))


def as_formulas(clauses):
    return [Or(*(Bool(f"v{x}") if x > 0 else Not(Bool(f"v{-x}")) for x in c)) for c in clauses]


def told_everything(problem):
    """The solver's own search, given all that a replica has learned in deciding the problem."""
    replica, mail = pickle.loads(pickle.dumps(problem.pack())).open(), []
    replica.solve((), lambda: mail.extend(replica.take_clauses()) or 0)

    def pause():
        problem.count("imported", problem.give_clauses(mail))
        mail.clear()
        return 0

    return problem.search(pause)


class Post:
    def __init__(self, clauses=()):
        self.sent, self.received = list(clauses), []

    def take_clauses(self):
        return self.sent

    def give_clauses(self, clauses):
        self.received += clauses
        return len(self.received)


def test_a_full_inbox_drops_clauses_but_never_cuts_one():
    rng, mailboxes = Random(0), sharing.connect(3)
    clauses = [random_clause(rng, 10**6, rng.randint(1, 30)) for _ in range(3000)]
    posts = [Post(clauses), Post(), Post()]
    for mailbox, post in zip(mailboxes, posts, strict=True):
        mailbox.exchange(post)
    sharing.disconnect(mailboxes)
    assert posts[0].received == []
    assert 0 < len(posts[1].received) < len(clauses)
    assert posts[1].received == posts[2].received == clauses[: len(posts[1].received)]


def test_every_clause_that_leaves_follows_from_the_problem(monkeypatch):
    taken = []
    instead_of_a_race(monkeypatch, lambda p: p.search(lambda: taken.extend(p.take_clauses()) or 0))
    for seed in range(100):
        clauses, start = mixed_clauses(Random(seed), 16, density=2.4), len(taken)
        solver = Solver(jobs=2, upkeep_interval=1)
        solver.push(seed % 3)
        solver.add(Cnf(clauses))
        solver.check()
        solutions = models(16, clauses)
        assert models(16, taken[start:], among=solutions) == solutions
    assert len(taken) > 100


def test_imported_clauses_spare_conflicts_and_end_with_their_scope(monkeypatch):
    instead_of_a_race(monkeypatch, told_everything)
    formulas = as_formulas(pigeonhole(4))
    alone, helped = Solver(), Solver(jobs=2)
    for solver in alone, helped:
        solver.add(formulas[2:])
        solver.push()
        solver.add(formulas[1])
        with solver.scope():
            solver.add(formulas[0])
            assert solver.check() is unsat
    assert helped.statistics()["conflicts"] < alone.statistics()["conflicts"] / 2
    monkeypatch.setattr(race.Race, "run", lambda own, direct: own._problem.search())
    assert helped.check() is sat


def test_clauses_that_rest_on_symmetry_breaking_hold_only_while_it_does(monkeypatch):
    instead_of_a_race(monkeypatch, told_everything)
    script = "(declare-sort U 0)" + "".join(f"(declare-const {name} U)" for name in "abcxyz")
    script += "(assert (distinct a b c)) (assert (distinct x y z))"
    script += "".join(f"(assert (or (= {v} a) (= {v} b) (= {v} c)))" for v in "xyz")
    for element in "abc":
        checks = f"(check-sat) (assert (= x {element})) (check-sat)"
        assert run_smtlib(script + checks, jobs=2) == ["sat", "sat"]


@pytest.mark.parametrize("seed", range(40))
def test_incremental_answers_agree_with_brute_force(in_turns, seed):
    rng, stack = Random(seed), [[]]
    solver = Solver(jobs=2, upkeep_interval=rng.choice([1, 1000]))
    for _ in range(10):
        stack.append([random_clause(rng, 14) for _ in range(rng.randint(5, 25))])
        solver.push()
        solver.add(as_formulas(stack[-1]))
        assumed = [random_clause(rng, 14, 1) for _ in range(rng.randint(0, 2))]
        is_sat = models(14, [clause for scope in (*stack, assumed) for clause in scope])
        assert solver.check(as_formulas(assumed)) is (sat if is_sat else unsat)
        if not is_sat:
            stack.pop()
            solver.pop()


@pytest.mark.parametrize("logic", ["QF_UF", "QF_LIA", "QF_UFLRA", "QF_AUFBV", "QF_SLIA", "UFLIA"])
def test_scripts_agree_with_the_oracles(in_turns, logic):
    check_against_oracles(logic, jobs=2)
    assert COUNTS["clauses_from_workers"] > 0


def test_processes_exchange_clauses_both_ways(monkeypatch):
    search = Problem.search

    def dawdle(problem, pause):
        return search(problem, lambda: time.sleep(0.002) or pause() * 0)

    monkeypatch.setattr(race, "HEAD_START", 0)
    monkeypatch.setattr(Problem, "search", dawdle)
    solver = Solver(jobs=2)
    solver.add(Cnf(pigeonhole(8)))
    assert solver.check() is unsat
    figures = solver.statistics()
    assert figures["parallel.workers_won"] == 1
    assert figures["parallel.clauses_from_workers"] > 0
    assert figures["parallel.clauses_to_workers"] > 0
