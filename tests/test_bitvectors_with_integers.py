"""The conversions between bit-vectors and integers."""

import random
from collections import Counter
from itertools import product

import pytest
from scripts import replies

from tollens import And, If, Solver, sat
from tollens._models.evaluator import Evaluator
from tollens_bv import BitVec, BitVecToInt, Concat, Extract, IntToBitVec, SignedToInt, SignExtend
from tollens_lia import Int

X, Y, N = BitVec("x", 3), BitVec("y", 3), Int("n")
POINTS = [
    Evaluator(dict(zip((X, Y, N), values, strict=True)), {}, {})
    for values in product(range(8), range(8), range(-5, 10))
]


def word(rng, depth):
    if not depth:
        return rng.choice([X, Y])
    a, b, n = word(rng, depth - 1), word(rng, rng.randrange(depth)), number(rng, depth - 1)
    return rng.choice(
        [
            *(a + b, a - b, a + b + 3, 5 * a, ~a, a * b, a & b, a >> 1, If(a < b, a, b)),
            *[IntToBitVec(n, 3)] * 4,
            Extract(3, 1, IntToBitVec(n, 5)),
            SignExtend(1, IntToBitVec(n, 2)),
        ]
    )


def number(rng, depth):
    if not depth:
        return N
    a, n = word(rng, depth - 1), number(rng, depth - 1)
    whole = rng.choice([a, a, a, Concat(a, X), SignExtend(2, a), Extract(1, 1, a)])
    converted = rng.choice([BitVecToInt, SignedToInt])(whole)
    return rng.choice([converted, converted, converted + n, 3 * converted - 4, n - 2 * converted])


def atom(rng):
    make = rng.choice([word, number])
    left, right = make(rng, rng.randint(1, 3)), make(rng, rng.randint(0, 2))
    return rng.choice([left == right, left == right, left < right, left != right, left == 5])


@pytest.mark.parametrize("options", [{}, {"passes": False}], ids=str)
def test_random_formulas_get_the_answers_of_brute_force(options):
    answers = Counter()
    for seed in range(60):
        rng, solver = random.Random(f"{seed}{options}"), Solver(**options)
        solver.add(N >= -5, N < 10)
        for _ in range(2):
            formula = And(atom(rng) for _ in range(3))
            with solver.scope():
                solver.add(formula)
                answer = str(solver.check())
            assert answer == ("sat" if any(at(formula) for at in POINTS) else "unsat"), formula
            answers[answer] += 1
    assert min(answers["sat"], answers["unsat"]) > 20


@pytest.mark.parametrize(
    "theorem",
    [
        "(= (ubv_to_int #xff) (bv2nat #xff) (bv2int #xff) 255 (+ 256 (sbv_to_int #xff)))",
        "(= ((_ int_to_bv 4) (- 3)) ((_ int2bv 4) 29) ((_ nat2bv 4) 13) #xd)",
        "(= (= x y) (= (ubv_to_int x) (ubv_to_int y)))",
        "(= (bvslt x y) (< (sbv_to_int x) (sbv_to_int y)))",
        "(= (bvuaddo x y) (< (ubv_to_int (bvadd x y)) (+ (ubv_to_int x) (ubv_to_int y))))",
        "(= ((_ int_to_bv 64) (+ n m)) (bvadd ((_ int_to_bv 64) n) ((_ int_to_bv 64) m)))",
        "(= ((_ int_to_bv 64) (sbv_to_int x)) x)",
    ],
)
def test_laws_are_proved_at_a_width_that_rules_out_trying_bits(theorem):
    names = "(declare-const x (_ BitVec 64))(declare-const y (_ BitVec 64))"
    names += "(declare-const n Int)(declare-const m Int)"
    assert replies(f"{names}(assert (not {theorem}))(check-sat)", theories=["bv", "lia"]) == [
        "unsat"
    ]


def test_python_gets_plain_numbers():
    solver = Solver()
    solver.add(SignedToInt(X) == -3, IntToBitVec(N, 3) == X, N > 100, N < 108)
    assert solver.check() is sat
    assert [solver.model()[each] for each in (X, N, BitVecToInt(X))] == [5, 101, 5]


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("(ubv_to_int 3)", "ubv_to_int"),
        ("((_ int_to_bv 0) 3)", "from 1 to"),
        ("((_ int2bv w) 3)", "a width"),
        ("((_ int_to_bv 20000) 3)", "at most 16384 bits"),
        ("(ubv_to_int (_ bv0 20000))", "at most 16384 bits"),
    ],
)
def test_a_bad_conversion_is_an_error_that_says_why(term, cause):
    (reply,) = replies(f"(assert (= {term} {term}))")
    assert reply.startswith("(error") and cause in reply
