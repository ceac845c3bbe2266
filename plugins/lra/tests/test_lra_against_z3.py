"""Seeded random scripts. Tollens checks each model itself, and z3 judges the answers."""

import random

import pytest
from scripts import agree_with_z3, random_script

EDGES = [2**31 - 1, 2**31, 2**32 + 1, 2**61, 2**62 - 1, 2**62, 2**63 - 1, 2**63, 2**64 + 3]


def real_script(seed, *, large=False, differences=False):
    rng = random.Random(seed)
    names = [f"x{index}" for index in range(rng.randint(2, 6))]

    def number():
        size = rng.choice(EDGES) if large and rng.random() < 0.4 else rng.randint(0, 5)
        text = rng.choice([f"{size}", f"{size}", f"{size}.5", f"(/ {size} 3)"])
        return text if rng.random() < 0.6 else f"(- {text})"

    def term(depth):
        choice = rng.random()
        if depth == 0 or choice < 0.2:
            return rng.choice(names) if rng.random() < 0.8 else number()
        if choice < 0.45:
            return f"(* {number()} {term(depth - 1)})"
        if choice < 0.5:
            return f"(/ {term(depth - 1)} {rng.choice(['2', '(- 3)', '0'])})"
        if choice < 0.57:
            return f"(ite {atom(depth - 1)} {term(depth - 1)} {term(depth - 1)})"
        if choice < 0.62:
            return f"(ite {atom(0)} {number()} (ite {atom(0)} {number()} {number()}))"
        parts = " ".join(term(depth - 1) for _ in range(rng.randint(2, 3)))
        return f"({rng.choice('++-')} {parts})"

    def atom(depth=2):
        relation = rng.choice(["<", "<=", ">", ">=", "=", "=", "distinct"])
        if differences:
            return f"({relation} (- {rng.choice(names)} {rng.choice(names)}) {number()})"
        sides = " ".join(term(rng.randint(0, depth)) for _ in range(rng.choice([2] * 7 + [3, 4])))
        return f"({relation} {sides})"

    declarations = "".join(f"(declare-const {name} Real)" for name in names)
    return "(set-logic ALL)" + random_script(rng, declarations, atom, steps=24)


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ({}, {}),
        ({"large": True}, {}),
        ({"differences": True}, {}),
        ({}, {"passes": False, "lra_row_propagation": False}),
    ],
)
def test_answers_are_those_of_z3(shape, options):
    answers = set()
    for seed in range(50):
        answers.update(agree_with_z3(real_script(seed, **shape), **options))
    assert answers == {"sat", "unsat"}
