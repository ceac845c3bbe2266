import random
from collections import Counter

import pytest
from scripts import agree_with_z3, random_script


class Generator:
    """Random terms over arrays from `index` to `element`, and arrays of those."""

    def __init__(self, rng, index, element, constant_arrays):
        self.rng, self.constant_arrays = rng, constant_arrays
        self.sorts = {"i": index, "e": element, "a": f"(Array {index} {element})"}
        self.sorts["m"] = f"(Array {index} {self.sorts['a']})"
        self.fancy = rng.random() < 0.5

    def declarations(self):
        lines = ["(declare-sort I 0) (declare-sort E 0)"]
        lines += [
            f"(declare-const {k}{n} {sort})" for k, sort in self.sorts.items() for n in range(3)
        ]
        lines.append(f"(declare-fun f ({self.sorts['a']}) {self.sorts['i']})")
        lines.append(f"(declare-const t (Array {self.sorts['a']} {self.sorts['e']}))")
        return "\n".join(lines)

    def term(self, kind, depth):
        rng, term, below = self.rng, self.term, depth - 1
        choice = rng.random()
        if depth <= 0 or choice < 0.2:
            return f"{kind}{rng.randrange(3)}"
        if choice < 0.27:
            return f"(ite {self.atom(below)} {term(kind, below)} {term(kind, below)})"
        if kind == "i":
            return f"(f {term('a', below)})" if self.fancy and choice < 0.5 else term("i", 0)
        if kind == "e":
            if self.fancy and choice < 0.35:
                return f"(select t {term('a', below)})"
            return f"(select {term('a', below)} {term('i', below)})"
        if kind == "a" and self.fancy and choice < 0.4:
            return f"(select {term('m', below)} {term('i', below)})"
        element = term("e" if kind == "a" else "a", below)
        if self.constant_arrays and choice > 0.8:
            return f"((as const {self.sorts[kind]}) {element})"
        return f"(store {term(kind, below)} {term('i', below)} {element})"

    def atom(self, depth=3):
        kind = self.rng.choice("ieeaam" if self.fancy else "ieeaa")
        return f"(= {self.term(kind, depth)} {self.term(kind, depth)})"


def script(seed, index, element, constant_arrays):
    rng = random.Random(seed)
    generator = Generator(rng, index, element, constant_arrays)
    return random_script(rng, generator.declarations(), generator.atom, steps=14, depth=1)


@pytest.mark.parametrize(
    "sorts", [("I", "E", False), ("I", "Bool", False), ("Bool", "E", True), ("Bool", "Bool", True)]
)
def test_random_scripts_get_z3s_answers(sorts):
    answers = Counter()
    for seed in range(40):
        answers.update(agree_with_z3(script(seed, *sorts)))
    assert min(answers["sat"], answers["unsat"]) >= 5
