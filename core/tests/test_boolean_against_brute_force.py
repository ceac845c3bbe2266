import random
from itertools import product

import pytest

from tollens import And, Bool, Distinct, If, Implies, Not, Or, Solver, Xor, sat, unsat

COUNT = 6
ROWS = list(product([False, True], repeat=COUNT))
EVERYWHERE = frozenset(ROWS)
CONNECTIVES = [
    (Not, 1, lambda x: not x),
    (And, 2, lambda x, y: x and y),
    (Or, 2, lambda x, y: x or y),
    (Or, 3, lambda x, y, z: x or y or z),
    (Xor, 2, lambda x, y: x != y),
    (Implies, 2, lambda x, y: y or not x),
    (If, 3, lambda x, y, z: y if x else z),
    (lambda x, y: x == y, 2, lambda x, y: x == y),
    (Distinct, 2, lambda x, y: x != y),
]
UNKNOWNS = [Bool(f"p{index}") for index in range(COUNT)]


def formula(rng, depth):
    """A random formula, and the rows of the truth table in which it holds."""
    if depth == 0 or rng.random() < 0.1:
        if rng.random() < 0.05:
            return rng.choice([(And(), EVERYWHERE), (Or(), frozenset())])
        index = rng.randrange(COUNT)
        return UNKNOWNS[index], frozenset(row for row in ROWS if row[index])
    build, arity, meaning = rng.choice(CONNECTIVES)
    terms, tables = zip(*(formula(rng, depth - 1) for _ in range(arity)), strict=True)
    rows = frozenset(row for row in ROWS if meaning(*(row in table for table in tables)))
    return build(*terms), rows


@pytest.mark.parametrize("passes", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_answers_models_and_cores_through_a_long_dialogue(seed, passes):
    rng, solver, tables = random.Random(seed), Solver(passes=passes), {}
    scopes = [(EVERYWHERE, EVERYWHERE)]  # what the untracked assertions allow, and what all do
    answers = set()
    for _ in range(500):
        choice = rng.random()
        plain, allowed = scopes[-1]
        if len(scopes) > 1 and choice < (0.2 if allowed else 0.7):
            solver.pop()
            scopes.pop()
        elif choice < 0.35 or (len(scopes) == 1 and len(allowed) < 40):
            solver.push()
            scopes.append(scopes[-1])
        elif choice < 0.7:
            term, rows = formula(rng, rng.randint(0, 4))
            tracked, tables[term] = rng.random() < 0.3, rows
            if len(scopes) > 1 or allowed & rows:
                solver.add(term, tracked=tracked)
                scopes[-1] = plain if tracked else plain & rows, allowed & rows
        else:
            assumed = dict(formula(rng, rng.randint(0, 2)) for _ in range(rng.randint(0, 3)))
            tables.update(assumed)
            rows, answer = allowed.intersection(*assumed.values()), solver.check(*assumed)
            answers.add(answer)
            assert answer is (sat if rows else unsat)
            if rows:
                assert tuple(solver.model()[unknown] for unknown in UNKNOWNS) in rows
            else:
                assert not plain.intersection(*(tables[term] for term in solver.unsat_core()))
    assert answers == {sat, unsat}


@pytest.mark.parametrize("seed", range(20))
def test_models_lists_each_solution_once(seed):
    term, rows = formula(random.Random(seed), 4)
    solver = Solver()
    solver.add(term)
    found = [tuple(model[unknown] for unknown in UNKNOWNS) for model in solver.models(*UNKNOWNS)]
    assert sorted(found) == sorted(rows)
    assert solver.depth == 0
