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
        ({}, {}),
        ({"large": True}, {}),
        ({"mixed": True}, {}),
        ({"box": 1}, {}),
        ({"box": 4}, {"passes": False}),
    ],
)
def test_answers_are_those_of_z3(shape, options):
    answers = set()
    for seed in range(40):
        answers.update(agree_with_z3(integer_script(seed, **shape), timeout=20, **options))
    assert answers == {"sat", "unsat"}


def numeral(number):
    return str(number) if number >= 0 else f"(- {-number})"


def polyhedron_script(seed, *, mixed=False):
    """Equations, thin slabs and half-spaces: mostly unbounded, and hard for plain branching."""
    rng = random.Random(seed)
    names = [f"n{index}" for index in range(rng.randint(2, 5))]
    lines = [f"(declare-const {name} Int)" for name in names]
    if mixed:
        lines += ["(declare-const r Real)(declare-const s Real)"]
        names = ["r", "s", *(f"(to_real {name})" for name in names)]
    for _ in range(rng.randint(2, len(names) + 2)):
        chosen = rng.sample(names, rng.randint(2, len(names)))
        total = f"(+ {' '.join(f'(* {numeral(rng.randint(-9, 9))} {name})' for name in chosen)})"
        low, width = rng.randint(-12, 12), rng.choice([0, 1, 1, 2, 3, None, None, None])
        high = "" if width is None else numeral(low + width)
        lines.append(
            f"(assert ({'<' if width != 0 and mixed else '<='} {numeral(low)} {total} {high}))"
        )
    return "\n".join([*lines, "(check-sat)"])


def binary_script(seed):
    """Pseudo-Boolean constraints."""
    rng = random.Random(seed)
    names = [f"b{index}" for index in range(rng.randint(4, 14))]

    def atom():
        weights = {name: rng.choice([1, 1, -1, 2, -3, 5]) for name in rng.sample(names, 4)}
        total = " ".join(f"(* {numeral(weight)} {name})" for name, weight in weights.items())
        return f"({rng.choice(['<=', '>=', '>=', '='])} (+ {total}) {rng.randint(0, 3)})"

    declarations = "".join(f"(declare-const {name} Int)(assert (<= 0 {name} 1))" for name in names)
    return random_script(rng, declarations, atom, steps=24, depth=1)


@pytest.mark.parametrize("mixed", [False, True])
def test_unbounded_polyhedra_are_decided(mixed):
    answers = set()
    for seed in range(40):
        answers.update(agree_with_z3(polyhedron_script(seed, mixed=mixed), timeout=20))
    assert answers == {"sat", "unsat"}


def test_binary_problems_agree_with_z3():
    answers = set()
    for seed in range(40):
        answers.update(agree_with_z3(binary_script(seed)))
    assert answers == {"sat", "unsat"}


def cases_script(seed):
    """Unknowns that are defined by cases, and then summed."""
    rng = random.Random(seed)
    names = [f"n{index}" for index in range(5)]
    lines = [f"(declare-const {name} Int)" for name in names] + ["(declare-const p Bool)"]
    modulus = rng.choice([1, 2, 3, 4])

    def case(index):
        other = rng.choice([*names[: max(index, 1)][-2:], "0", f"(* {modulus} n4)"])
        return f"(= {names[index]} (+ {other} {modulus * rng.randint(0, 2)}))"

    for index in range(4):
        if rng.random() < 0.7:
            lines.append(f"(assert (or {case(index)} {case(index)}))")
        else:
            guards = "p", rng.choice(["(not p)", "(not p)", "(> n4 0)"])
            lines += [f"(assert (=> {each} (= n{index} {rng.randint(0, 5)})))" for each in guards]

    def atom():
        total = " ".join(rng.sample(names, rng.randint(1, 3)))
        return f"({rng.choice(['=', '<=', '>='])} (+ 0 {total}) {rng.randint(0, 9)})"

    return random_script(rng, "".join(lines), atom, steps=9, depth=1)


def test_definitions_by_cases_agree_with_z3():
    answers = set()
    for seed in range(60):
        answers.update(agree_with_z3(cases_script(seed), timeout=20))
    assert answers == {"sat", "unsat"}
