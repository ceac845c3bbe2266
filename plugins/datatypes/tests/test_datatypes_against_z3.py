import random
from collections import Counter
from itertools import combinations

import pytest
from scripts import agree_with_z3, random_script

DECLARATIONS = """
(declare-sort U 0)
(declare-datatype Colour ((red) (green) (blue)))
(define-sort E () {element})
(declare-datatype Box ((box (flag Bool) (item E))))
(declare-datatypes ((Tree 0) (Forest 0))
  (((leaf (label E)) (node (kids Forest))) ((none) (more (first Tree) (rest Forest)))))
(declare-datatype Maybe ((nothing) (just (it Box))))
(declare-fun f (Tree) E)
(declare-fun g (Maybe) Forest)
(declare-const table (Array Maybe Tree))
"""
OPERATORS = {
    "Box": ["box Bool E", "it Maybe"],
    "Tree": ["leaf E", "node Forest", "first Forest", "select table Maybe"],
    "Forest": ["none", "more Tree Forest", "kids Tree", "rest Forest", "g Maybe"],
    "Maybe": ["nothing", "just Box"],
    "E": ["item Box", "label Tree", "f Tree"],
    "Bool": ["flag Box", "true", "false"],
}
TESTERS = {"Tree": ["leaf", "node"], "Forest": ["none", "more"], "Maybe": ["nothing", "just"]}
ELEMENTS = {
    "U": [],
    "Bool": ["true"],
    "Colour": ["red", "green"],
    "Int": ["0", "1", "+ E 1"],
    "(Array Bool Bool)": ["store E Bool Bool"],
}


def script(seed, element):
    rng = random.Random(seed)
    operators = {**OPERATORS, "E": OPERATORS["E"] + ELEMENTS[element]}

    def term(sort, depth):
        if sort not in operators:
            return sort
        if depth <= 0 or rng.random() < 0.3:
            return f"{sort}{rng.randrange(3)}"
        if rng.random() < 0.1:
            return f"(ite {atom(depth - 1)} {term(sort, depth - 1)} {term(sort, depth - 1)})"
        head, *args = rng.choice(operators[sort]).split()
        return f"({head} {' '.join(term(arg, depth - 1) for arg in args)})" if args else head

    def atom(depth=2):
        sort, choice = rng.choice(list(operators)), rng.random()
        if sort in TESTERS and choice < 0.3:
            return f"((_ is {rng.choice(TESTERS[sort])}) {term(sort, depth)})"
        if sort == "E" and element == "Int" and choice < 0.5:
            return f"(<= 0 {term(sort, depth)} 1)"
        if choice > 0.85:
            return f"(distinct {' '.join(term(sort, depth) for _ in range(rng.randint(3, 5)))})"
        return f"(= {term(sort, depth)} {term(sort, depth)})"

    constants = [f"(declare-const {sort}{n} {sort})" for sort in operators for n in range(3)]
    declarations = DECLARATIONS.format(element=element) + "\n".join(constants)
    return random_script(rng, declarations, atom, steps=24, depth=1)


@pytest.mark.parametrize("element", ELEMENTS)
def test_random_scripts_get_z3s_answers(element):
    answers = Counter()
    for seed in range(30):
        answers.update(agree_with_z3(script(seed, element)))
    assert min(answers["sat"], answers["unsat"]) >= 5


def test_graphs_are_coloured_as_z3_colours_them():
    answers = Counter()
    for seed in range(30):
        rng = random.Random(seed)
        lines = ["(declare-datatype C ((a) (b) (c) (d) (e)))"]
        lines += [f"(declare-const v{n} C)" for n in range(11)]
        edges = [edge for edge in combinations(range(11), 2) if rng.random() < 0.75]
        lines += [f"(assert (distinct v{left} v{right}))" for left, right in edges]
        answers.update(agree_with_z3("\n".join([*lines, "(check-sat)"])))
    assert min(answers["sat"], answers["unsat"]) >= 5
