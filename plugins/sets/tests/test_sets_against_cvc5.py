import random
from collections import Counter

import cvc5
import pytest
from scripts import ANSWERS, random_script, replies

ELEMENTS = {
    "U": [],
    "Bool": ["true", "false"],
    "Int": ["0", "1", "+ E 1"],
    "(Set Bool)": ["set.singleton true", "set.union E E"],
}


def cvc5_answers(script):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true")
    solver.setOption("sets-exp", "true")
    solver.setOption("tlimit-per", "2000")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    found = []
    while not (command := parser.nextCommand()).isNull():
        found += command.invoke(solver, parser.getSymbolManager()).split()[:1]
    return [each for each in found if each in ANSWERS]


def agree_with_cvc5(script):
    """Tollens checks each model itself, so the oracle is there for `unsat`."""
    reasons = []
    found = replies(script, reasons=reasons, timeout=20)
    assert set(found) <= {"sat", "unsat"}, f"{found} {reasons}\n{script}"
    if "unsat" in found:
        for ours, theirs in zip(found, cvc5_answers(script), strict=True):
            assert (ours, theirs) != ("unsat", "sat"), script
    return found


def script(seed, element, counting):
    rng = random.Random(seed)
    operators = {
        "E": ["f S", *ELEMENTS[element]],
        "S": [
            *("set.union S S", "set.inter S S", "set.minus S S", "set.singleton E"),
            *("set.insert E S", "as set.empty S!"),
        ],
    }

    def term(sort, depth):
        if sort not in operators:
            return sort.rstrip("!")
        if depth <= 0 or rng.random() < 0.35:
            return f"{sort}{rng.randrange(3)}"
        if rng.random() < 0.07:
            return f"(ite {atom(depth - 1)} {term(sort, depth - 1)} {term(sort, depth - 1)})"
        head, *args = rng.choice(operators[sort]).split()
        return f"({head} {' '.join(term(arg, depth - 1) for arg in args)})" if args else head

    def atom(depth=2):
        if counting and rng.random() < 0.4:
            other = rng.choice([rng.randrange(4), f"(set.card {term('S', 1)})"])
            return f"({rng.choice(['=', '<', '>'])} (set.card {term('S', depth)}) {other})"
        head, *args = rng.choice(["= S S", "set.subset S S", "set.member E S", "= E E"]).split()
        return f"({head} {' '.join(term(arg, depth) for arg in args)})"

    lines = [f"(set-logic ALL) (declare-sort U 0) (define-sort E () {element})"]
    lines.append("(define-sort S () (Set E)) (declare-fun f (S) E)")
    lines += [f"(declare-const {sort}{n} {sort})" for sort in "ES" for n in range(3)]
    return random_script(rng, "\n".join(lines), atom, steps=14, depth=1)


@pytest.mark.parametrize("counting", [False, True])
@pytest.mark.parametrize("element", ELEMENTS)
def test_random_scripts_get_cvc5s_answers(element, counting):
    answers = Counter()
    for seed in range(16):
        answers.update(agree_with_cvc5(script(seed, element, counting)))
    assert min(answers["sat"], answers["unsat"]) >= 2
