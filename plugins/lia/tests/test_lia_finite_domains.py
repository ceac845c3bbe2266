"""Integers with few values."""

import random
from itertools import combinations, product

import pytest

from tollens import Distinct, Or, Solver
from tollens_lia import Int


def bounded(solver, count, least, most):
    unknowns = [Int(f"x{index}") for index in range(count)]
    solver.add(*((least <= x) & (x <= most) for x in unknowns))
    return unknowns


@pytest.mark.parametrize("pigeons", [13, 60, 150])
def test_too_few_values_are_counted_and_not_searched(pigeons):
    solver = Solver()
    solver.add(Distinct(*bounded(solver, pigeons, 1, pigeons - 1)))
    assert str(solver.check()) == "unsat"
    assert solver.statistics()["conflicts"] <= 1


def test_what_was_counted_in_a_scope_does_not_outlive_its_bounds():
    solver = Solver()
    unknowns = bounded(solver, 5, 0, 9)
    solver.add(Distinct(*unknowns))
    answers = []
    for most in 3, 4, 3:
        solver.push()
        solver.add(*(x <= most for x in unknowns))
        answers.append(str(solver.check()))
        solver.pop()
    solver.add(*(x != 0 for x in unknowns))
    assert [*answers, str(solver.check())] == ["unsat", "sat", "unsat", "sat"]


def test_a_colouring_needs_no_order_of_neighbours():
    solver = Solver()
    nodes = [Int(f"x{index}") for index in range(6)]
    solver.add(*(Or(x == 0, x == 1, x == 2) for x in nodes))
    solver.add(*(x != y for x, y in zip(nodes[1:], [*nodes[2:], nodes[1]], strict=True)))
    solver.add(*(nodes[0] != x for x in nodes[1:]))
    assert str(solver.check()) == "unsat"
    assert solver.statistics()["lra.value_clauses"] == 3 * 10


@pytest.mark.parametrize("seed", range(40))
def test_every_solution_is_found_once(seed):
    rng = random.Random(seed)
    ranges = [range(low, low + rng.randint(1, 4)) for low in rng.choices([-1, 0, 0, 1], k=5)]
    shifts = [rng.choice([0, 0, 0, 1, -1]) for _ in ranges]
    pairs = rng.sample(list(combinations(range(5), 2)), 4)
    gaps = [(i, j, rng.randint(-1, 1)) for i, j in pairs]
    unknowns = [Int(f"x{index}") for index in range(5)]
    solver = Solver()
    if seed % 2:
        solver.push()
    solver.add(*((own[0] <= x) & (x <= own[-1]) for x, own in zip(unknowns, ranges, strict=True)))
    solver.add(Distinct(*(unknowns[i] + shifts[i] for i in range(4))))
    solver.add(*(unknowns[i] - unknowns[j] != gap for i, j, gap in gaps))
    found = [tuple(model[x] for x in unknowns) for model in solver.models(*unknowns)]
    assert sorted(found) == [
        point
        for point in product(*ranges)
        if len({point[i] + shifts[i] for i in range(4)}) == 4
        and all(point[i] - point[j] != gap for i, j, gap in gaps)
    ]


@pytest.mark.parametrize("seed", range(30))
def test_constraints_on_two_values_keep_their_solutions(seed):
    """Most of these are clauses. The audit checks that each lemma is valid as it stands."""
    rng = random.Random(seed)
    ranges = [range(low, low + rng.choice([1, 2, 2, 2, 2])) for low in rng.choices([-3, 0, 1], k=7)]
    unknowns = [Int(f"x{index}") for index in range(7)]
    solver = Solver(passes=False, check_theories=True)
    solver.add(*((own[0] <= x) & (x <= own[-1]) for x, own in zip(unknowns, ranges, strict=True)))
    rows = []
    for _ in range(5):
        weights = {index: rng.choice([-3, -2, -1, 1, 2]) for index in rng.sample(range(7), 3)}
        least = sum(min(each * x for x in ranges[index]) for index, each in weights.items())
        rows.append((weights, least + rng.choice([1, 1, 2])))
        solver.add(sum(each * unknowns[index] for index, each in weights.items()) >= rows[-1][1])
    found = [tuple(model[x] for x in unknowns) for model in solver.models(*unknowns)]
    assert sorted(found) == [
        point
        for point in product(*ranges)
        if all(sum(w * point[i] for i, w in weights.items()) >= low for weights, low in rows)
    ]
