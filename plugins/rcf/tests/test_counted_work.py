"""Schedules depend on counted work alone, so that a problem always gets the same model."""

import random
import time

import pytest
from flint import fmpq

from tollens import Solver, sat, unknown
from tollens_lra import Reals
from tollens_rcf import polynomial, root_of
from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import ZERO, from_terms


def random_polynomial(rng, degree):
    monomials = [((0, rng.randint(0, degree)), (1, rng.randint(0, 2))) for _ in range(4)]
    terms = [(each, fmpq(rng.randint(-3, 3))) for each in monomials]
    return from_terms([*terms, (((0, degree), (2, 1)), fmpq(2))])


def test_resultants_in_counted_steps_are_flints(monkeypatch):
    rng, zeros = random.Random(0), 0
    for _ in range(150):
        first, second = (random_polynomial(rng, rng.randint(1, 6)) for _ in "12")
        if rng.random() < 0.1:
            second *= first
        found = []
        for most in 0, float("inf"):
            monkeypatch.setattr(polynomial, "_MOST_COST_AT_ONCE", most)
            found.append([first.resultant(second, 0, Effort()), first.discriminant(0, Effort())])
        assert all(ours in (theirs, -theirs) for ours, theirs in zip(*found, strict=True))
        zeros += found[0][0] is ZERO
    assert zeros


@pytest.mark.parametrize("seconds", [0, 0.05])
def test_a_call_costs_the_same_however_long_it_takes(seconds):
    effort, quick = Effort(), Effort()
    effort.call(10**7, lambda: time.sleep(seconds))
    quick.call(10**7, int)
    assert effort.spent == quick.spent > 0


def test_an_earlier_solver_saves_a_later_one_no_work():
    x, y, z = Reals("x y z")
    solvers = [Solver(rcf_shortcuts=False), Solver(rcf_shortcuts=False)]
    for solver in solvers:
        solver.add(x * x + y * y + z * z == 3, x * y * z > 0.9, x**3 + y > z + 1)
        assert solver.check() is sat
    first, second = (solver.statistics()["rcf.resultants"] for solver in solvers)
    assert first == second > 0


def test_a_timeout_ends_one_operation_on_numbers_of_a_very_high_degree():
    total = sum(root_of([-prime, 0, 0, 0, 0, 1], 1) for prime in (2, 3, 5, 7, 11, 13))
    (x,) = Reals("x")
    solver = Solver(timeout=0.2)
    assert solver.check(x == total) is unknown
    assert solver.reason_unknown == "timeout"
