"""Seeded random scripts. Tollens checks each model itself, and z3 judges the answers."""

import random

import pytest
from scripts import agree_with_z3, random_script

EDGES = [2**31 - 1, 2**31, 2**32 + 1, 2**62 - 1, 2**62, 2**63 - 1, 2**63, 2**64 + 3]


def integer_script(seed, *, large=False, mixed=False, box=None):
    rng = random.Random(seed)
    names = [f"n{index}" for index in range(rng.randint(2, 5) if box is None else 7)]

    def number():
        size = rng.choice(EDGES) if large and rng.random() < 0.15 else rng.randint(0, 7)
        return f"{size}" if rng.random() < 0.6 else f"(- {size})"

    def real():
        return f"(+ {rng.choice('rs')} (/ (to_real {term(0)}) {rng.randint(1, 4)}.0))"

    def term(depth):
        choice = rng.random()
        if depth == 0 or choice < 0.15:
            return rng.choice(names) if rng.random() < 0.8 else number()
        if choice < 0.45:
            return f"(* {number()} {term(depth - 1)})"
        if choice < 0.52:
            return f"({rng.choice(['div', 'mod'])} {term(depth - 1)} {number()})"
        if choice < 0.55:
            return f"(to_int {real()})" if mixed else f"(abs {term(depth - 1)})"
        if choice < 0.6:
            return f"(ite {atom(depth - 1)} {term(depth - 1)} {term(depth - 1)})"
        if choice < 0.65:
            return f"(ite {atom(0)} {number()} (ite {atom(0)} {number()} {number()}))"
        parts = " ".join(term(depth - 1) for _ in range(rng.randint(2, 3)))
        return f"({rng.choice('++-')} {parts})"

    def atom(depth=2):
        relation = rng.choice(["<", "<=", ">", ">=", "=", "=", "distinct"])
        if mixed and rng.random() < 0.4:
            return f"({relation} {real()} {real()})" if rng.random() < 0.9 else f"(is_int {real()})"
        return f"({relation} {term(depth)} {term(rng.randint(0, depth))})"

    declarations = "".join(f"(declare-const {name} Int)" for name in names)
    if mixed:
        declarations += "(declare-const r Real)(declare-const s Real)"
    if box:
        declarations += "".join(f"(assert (<= 0 {name} {box}))" for name in names)
    return "(set-logic ALL)" + random_script(rng, declarations, atom, steps=18)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ({"box": 1}, {}),
        ({"box": 4}, {"passes": False}),
    ],
)
def test_answers_are_those_of_z3(shape, options):
    answers = set()
    for seed in range(40):
        answers.update(agree_with_z3(integer_script(seed, **shape), timeout=20, **options))
    assert answers == {"sat", "unsat"}
