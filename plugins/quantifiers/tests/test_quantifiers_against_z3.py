import random
from collections import Counter

import pytest
import z3
from scripts import ANSWERS, random_script, replies

# For each logic: the sorts that variables take, and the operators by result sort.
LINEAR = ["+ Int Int", "- Int Int", "* 2 Int", "* 3 Int", "0", "1", "5"]
LOGICS = {
    "UF": (
        ["U", "U", "V", "Bool"],
        {
            "U": ["f U", "g U V"],
            "V": ["h U"],
            "Bool": ["p U", "r U U", "= U U", "= U U", "= V V", "q Bool V"],
        },
    ),
    "LIA": (
        ["Int"],
        {
            "Int": [*LINEAR, "div Int 3", "mod Int 2"],
            "Bool": ["<= Int Int", "< Int Int", "= Int Int"],
        },
    ),
    "LIRA": (
        ["Int", "Real"],
        {
            "Int": LINEAR,
            "Real": ["+ Real Real", "* 2.5 Real", "1.0", "to_real Int"],
            "Bool": ["<= Real Real", "< Real Real", "= Real Real", "<= Int Int"],
        },
    ),
    "UFLIA": (
        ["Int", "Int", "U"],
        {
            "Int": ["k Int", "k Int", "m U", "+ Int 1", "0", "2"],
            "U": ["f U"],
            "Bool": ["<= Int Int", "= Int Int", "p U", "= U U"],
        },
    ),
    "AUFLIA": (
        ["Int", "Int", "U"],
        {
            "Int": ["select A Int", "select A Int", "select B U", "0", "1"],
            "U": ["f U"],
            "A": ["store A Int Int"],
            "B": ["store B U Int"],
            "Bool": ["<= Int Int", "= Int Int", "= Int Int", "= A A", "= B B", "= U U"],
        },
    ),
    "UFDTBV": (
        ["U", "L", "C", "W"],
        {
            "U": ["f U", "head L"],
            "L": ["nil", "cons U L", "tail L"],
            "C": ["red", "paint U"],
            "W": ["bvadd W W", "bvand W W", "#b001", "code C"],
            "Bool": ["= U U", "= L L", "= C C", "bvult W W", "= W W", "is-nil L"],
        },
    ),
}
DECLARATIONS = """
(declare-sort U 0) (declare-sort V 0)
(define-sort A () (Array Int Int)) (define-sort B () (Array U Int))
(declare-fun f (U) U) (declare-fun g (U V) U) (declare-fun h (U) V) (declare-fun p (U) Bool)
(declare-fun r (U U) Bool) (declare-fun q (Bool V) Bool)
(declare-datatype L ((nil) (cons (head U) (tail L)))) (declare-datatype C ((red) (green) (blue)))
(define-sort W () (_ BitVec 3)) (declare-fun paint (U) C) (declare-fun code (C) W)
(declare-fun k (Int) Int) (declare-fun m (U) Int)
"""


def script(seed, logic):
    rng = random.Random(seed)
    sorts, operators = LOGICS[logic]

    def term(sort, depth, scope):
        if sort not in operators:
            return sort
        if depth <= 0 or (sort != "Bool" and rng.random() < 0.45):
            bound = [name for name, own in scope if own == sort]
            return rng.choice(bound if bound and rng.random() < 0.75 else [f"{sort}0", f"{sort}1"])
        if sort != "Bool" and rng.random() < 0.06:
            branches = f"{term(sort, depth - 1, scope)} {term(sort, depth - 1, scope)}"
            return f"(ite {formula(1, scope)} {branches})"
        head, *args = rng.choice(operators[sort]).split()
        return f"({head} {' '.join(term(arg, depth - 1, scope) for arg in args)})" if args else head

    def formula(depth, scope):
        choice = rng.random()
        if depth <= 0 or choice < 0.2:
            atom = term("Bool", rng.randint(1, 3), scope)
            return atom if rng.random() < 0.6 else f"(not {atom})"
        if choice < (0.35 if scope else 0.8) and len(scope) < 3:
            new = [(f"x{len(scope) + n}", rng.choice(sorts)) for n in range(rng.randint(1, 2))]
            variables = " ".join(f"({name} {sort})" for name, sort in new)
            binder = rng.choice(["forall", "forall", "exists"])
            return f"({binder} ({variables}) {formula(depth - 1, scope + new)})"
        connective = rng.choice(["or", "or", "or", "and", "=>", "="])
        return f"({connective} {formula(depth - 1, scope)} {formula(depth - 1, scope)})"

    constants = [f"(declare-const {sort}{n} {sort})" for sort in operators for n in range(2)]
    declarations = DECLARATIONS + "\n".join(constants)
    return random_script(rng, declarations, lambda: formula(3, []), steps=7, depth=0)


def compare_with_z3(script, **options):
    """Either solver may give up, but they must not contradict each other."""
    reasons = []
    found = replies(script, reasons=reasons, dialogue=True, quantifier_rounds=20, **options)
    assert set(found) <= set(ANSWERS), f"{found}\n{script}"
    assert not any("a bug" in each or "Error" in each for each in reasons), f"{reasons}\n{script}"
    context = z3.Context()
    limited = "(set-option :timeout 500)" + script + "(set-option :timeout 4294967295)"
    output = z3.Z3_eval_smtlib2_string(context.ref(), limited)
    expected = [line for line in output.split("\n") if line in ANSWERS]
    for pair in zip(found, expected, strict=True):
        assert set(pair) != {"sat", "unsat"}, f"{found} {expected}\n{script}"
    return found


@pytest.mark.parametrize("logic", LOGICS)
def test_random_scripts_never_contradict_z3(logic):
    answers = Counter()
    for seed in range(20):
        answers.update(compare_with_z3(script(seed, logic), timeout=1))
    assert min(answers["sat"], answers["unsat"]) >= 3
    assert answers["unknown"] <= answers.total() // 5
