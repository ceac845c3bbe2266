"""Functions, arithmetic and arrays in one formula, by both methods."""

import random
from collections import Counter

import pytest
from scripts import agree_with_z3, random_script, replies, z3_answers

METHODS = ["nelson-oppen", "shostak"]


class Mixed:
    def __init__(self, rng, number, arrays):
        self.rng, self.number, self.arrays = rng, number, arrays
        self.equalities = rng.choice([0.4, 0.7, 1])

    def declarations(self):
        number = self.number
        lines = [f"(declare-sort U 0) (declare-const u U) (declare-fun f ({number}) {number})"]
        lines.append(
            f"(declare-fun g ({number} {number}) {number}) (declare-fun p ({number}) Bool)"
        )
        lines.append(f"(declare-fun wrap ({number} Bool) U) (declare-fun open (U) {number})")
        lines += [f"(declare-const x{index} {number})" for index in range(4)]
        lines += [f"(declare-const a{index} (Array {number} {number}))" for index in range(2)]
        if self.rng.random() < 0.5:
            lines += [f"(assert (<= 0 x{index} 2))" for index in range(4)]
        return "\n".join(lines)

    def term(self, depth):
        rng, term, below = self.rng, self.term, depth - 1
        if depth == 0 or rng.random() < 0.2:
            return f"x{rng.randrange(4)}" if rng.random() < 0.8 else self.numeral()
        makers = [
            lambda: f"(f {term(below)})",
            lambda: f"(f {term(below)})",
            lambda: f"(g {term(below)} {term(below)})",
            lambda: f"({rng.choice('+-')} {term(below)} {term(below)})",
            lambda: f"(+ (* {self.numeral()} {term(below)}) {self.numeral()})",
            lambda: f"(open (wrap {term(below)} {self.atom(below)}))",
            lambda: f"(ite {self.atom(below)} {term(below)} {term(below)})",
        ]
        if self.arrays:
            makers += [lambda: f"(select {self.array(depth)} {term(below)})"] * 4
        return rng.choice(makers)()

    def numeral(self):
        return f"{self.rng.randrange(4)}{'.0' if self.number == 'Real' else ''}"

    def array(self, depth):
        rng, below = self.rng, depth - 1
        if depth == 0 or rng.random() < 0.3:
            return f"a{rng.randrange(2)}"
        if rng.random() < 0.1:
            return f"((as const (Array {self.number} {self.number})) {self.numeral()})"
        return f"(store {self.array(below)} {self.term(below)} {self.term(below)})"

    def atom(self, depth=None):
        rng = self.rng
        depth = rng.randint(0, 2) if depth is None else depth
        if rng.random() < 0.1:
            return f"(p {self.term(depth)})"
        if self.arrays and rng.random() < 0.15:
            return f"(= {self.array(depth)} {self.array(depth)})"
        relation = "=" if rng.random() < self.equalities else rng.choice(["<=", "<"])
        return f"({relation} {self.term(depth)} {self.term(depth)})"


def mixed_script(seed, number, arrays):
    rng = random.Random(seed)
    mixed = Mixed(rng, number, arrays)
    return random_script(rng, mixed.declarations(), mixed.atom, steps=24, depth=1)


@pytest.mark.parametrize("arrays", [False, True])
@pytest.mark.parametrize("number", ["Real", "Int"])
def test_both_methods_agree_with_z3(number, arrays):
    answers = Counter()
    for seed in range(30):
        script = mixed_script(seed, number, arrays)
        expected = z3_answers(script)
        answers.update(expected)
        for method in METHODS:
            assert replies(script, combination=method) == expected, f"{method}\n{script}"
    assert min(answers["sat"], answers["unsat"]) >= 5


def figures(script, **options):
    *answers, text = replies(script + "(get-info :all-statistics)", **options)
    words = text.strip("()").split()
    return answers, dict(zip(words[::2], map(float, words[1::2]), strict=True))


@pytest.mark.parametrize("number", ["Real", "Int"])
def test_shostak_decides_equalities_by_solving_alone(number):
    script = f"""(declare-const x {number}) (declare-const y {number})
        (declare-fun f ({number}) {number}) (assert (= (* 6 x) (+ (* 4 y) 2)))
        (assert (= (f (* 3 x)) (+ x 1))) (assert (= (f (+ (* 2 y) 1)) (+ x 2))) (check-sat)"""
    answers, counts = figures(script, combination="shostak", passes=False)
    assert answers == ["unsat"]
    assert counts[":shostak.solved-forms"] and counts[":shostak.substitutions"]
    assert counts[":shostak.merges"] and not counts[":shostak.splits"]


def test_nelson_oppen_splits_only_on_pairs_that_matter():
    names = [f"x{index}" for index in range(50)]
    script = "".join(
        f"(declare-const {x} Int) (declare-fun f{x} (Int) Bool)"
        f"(assert (and (<= 0 {x} 1) (f{x} {x})))"
        for x in names
    )
    answers, counts = figures(script + "(check-sat)")
    assert (answers, counts[":nelson-oppen.splits"]) == (["sat"], 0)


def test_congruence_and_arithmetic_trade_equalities_before_any_final_check():
    script = """(declare-const x Int) (declare-const y Int) (declare-const z Int)
        (declare-fun f (Int) Int) (assert (= x y)) (assert (= y z))
        (assert (< (f x) (f z))) (check-sat)"""
    answers, counts = figures(script, passes=False)
    assert (answers, counts[":euf.final-checks"]) == (["unsat"], 0)
    assert (counts[":euf.imported-equalities"], counts[":euf.exported-equalities"]) == (2, 1)


NARROW = """(declare-sort U 0) (declare-fun f ((_ BitVec 2)) U)
    (declare-const a (_ BitVec 2)) (declare-const b (_ BitVec 2)) (declare-const c (_ BitVec 2))
    (declare-const d (_ BitVec 2)) (declare-const e (_ BitVec 2))
    (assert (distinct (f a) (f b) (f c) (f d))) (check-sat)
    (assert (distinct (f a) (f b) (f c) (f d) (f e))) (check-sat)"""


def test_a_finite_sort_runs_out_of_values():
    assert agree_with_z3(NARROW) == ["sat", "unsat"]


def test_shostak_names_a_theory_that_does_not_opt_in():
    (error,) = replies(NARROW, combination="shostak")
    assert "the theory bv has no canonize and solve" in error
    assert "nelson-oppen" in error


def test_a_set_too_large_to_list_is_not_listed_for_a_quantifier():
    script = """(declare-const s (Set Int)) (declare-fun f (Int) Int)
    (assert (> (set.card s) 2147483647)) (assert (forall ((x Int)) (> (f x) x))) (check-sat)"""
    assert replies(script) == ["unknown"]


@pytest.mark.parametrize(
    ("sort", "too_hard", "use"),
    [
        ("String", "(> (str.len s) 9000000)", "(= (str.len s) x)"),
        ("(Set Int)", "(> (set.card s) 9000000000)", "(set.member x s)"),
        ("Int", "(= (* s s s) 3)", "(> s x)"),
    ],
)
def test_a_theory_that_has_given_up_still_gives_quantifiers_values(sort, too_hard, use):
    script = f"""(declare-fun p (Int) Bool) (declare-const s {sort}) (assert {too_hard})
        (assert (forall ((x Int)) (or (p x) {use}))) (check-sat)"""
    assert replies(script) == ["unknown"]
