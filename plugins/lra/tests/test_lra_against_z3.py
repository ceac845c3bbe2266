"""Seeded random scripts. Tollens checks each model itself, and z3 judges the answers."""

import random
from itertools import combinations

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


def schedule_script(seed, sort="Real"):
    """Tasks that must not overlap: a dense graph of differences."""
    rng = random.Random(seed)
    names = [f"t{index}" for index in range(13)]
    lines = [f"(set-logic ALL){''.join(f'(declare-const {name} {sort})' for name in names)}"]

    def after(first, second):
        relation = rng.choice([">=", ">=", ">", ">", "="])
        return f"({relation} (- {first} {second}) {rng.choice(['0', '1', '(- 1)', '(- 2)'])})"

    horizon = rng.randint(2, 12)
    lines += [f"(assert (<= 0 {name} {horizon}))" for name in names if rng.random() < 0.9]
    pairs = list(combinations(names, 2))
    lines += [f"(assert (or {after(a, b)} {after(b, a)}))" for a, b in pairs]
    return random_script(rng, "".join(lines), lambda: after(*rng.sample(names, 2)), depth=1)


@pytest.mark.parametrize("sort", ["Real", "Int"])
def test_schedules_agree_with_z3(sort):
    answers = set()
    for seed in range(12):
        answers.update(agree_with_z3(schedule_script(seed, sort)))
    assert answers == {"sat", "unsat"}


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
