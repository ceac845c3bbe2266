import random
from collections import Counter

import pytest
from scripts import agree_with_z3, random_script

DECLARATIONS = """(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U U) U)
(declare-fun h (Bool U) U) (declare-fun p (U) Bool) (declare-fun r (U Bool) Bool)
(declare-const q0 Bool) (declare-const q1 Bool)
""" + " ".join(f"(declare-const c{i} U)" for i in range(8))


def atoms(rng):
    constants, deepest = rng.randint(2, 8), rng.randint(0, 2)

    def term(depth):
        choice = rng.random()
        if depth <= 0 or choice < 0.4:
            return f"c{rng.randrange(constants)}"
        if choice < 0.65:
            return f"(f {term(depth - 1)})"
        if choice < 0.8:
            return f"(g {term(depth - 1)} {term(depth - 1)})"
        if choice < 0.9:
            return f"(h {literal(depth - 1)} {term(depth - 1)})"
        return f"(ite {literal(depth - 1)} {term(depth - 1)} {term(depth - 1)})"

    def literal(depth):
        return atom(depth) if rng.random() < 0.7 else f"(not {atom(depth)})"

    def atom(depth=deepest):
        choice = rng.random()
        if choice < 0.7:
            return f"(= {term(depth)} {term(depth)})"
        if choice < 0.8:
            return f"(p {term(depth)})"
        if choice < 0.85 and depth > 0:
            return f"(r {term(depth)} {literal(depth - 1)})"
        if choice < 0.93:
            return f"(distinct {' '.join(term(depth + 1) for _ in range(rng.randint(2, 5)))})"
        return f"q{rng.randrange(2)}"

    return atom


@pytest.mark.parametrize("options", [{}, {"passes": False}, {"restarts": "luby", "seed": 7}])
def test_random_scripts_get_z3s_answers(options):
    answers = Counter()
    for seed in range(120):
        rng = random.Random(f"{seed}{options}")
        script = random_script(rng, DECLARATIONS, atoms(rng), steps=40)
        answers.update(agree_with_z3(script, **options))
    assert min(answers["sat"], answers["unsat"]) > 50
