"""Problems with infinitely many layouts, each of which needs one kind of argument."""

import random
from itertools import product

import pytest
from scripts import replies
from words import DECLARATIONS

from tollens_strings.nielsen import FIRST_VARIABLE, has_no_solution


def star(text):
    return f'(re.* (str.to_re "{text}"))'


UNSATISFIABLE = {
    "letter counts": ['(= (str.++ "a" x) (str.++ x "b"))'],
    "counts through other equations": [
        '(= (str.++ y x) (str.++ x "b"))',
        '(or (= y "a") (= y "c"))',
    ],
    "counts between cuts": ['(= (str.++ x "ab" y "c" z) (str.++ y "bb" x z "a"))'],
    "a cycle of splits": ['(= (str.++ x "aabb") (str.++ "abab" x))'],
    "positions": ['(str.contains (str.substr x i j) "ab")', '(not (str.contains x "b"))'],
    "first occurrences": ['(= (str.at x i) "a")', '(> (str.indexof x "a" 0) i)'],
    "an unknown pattern": ["(str.contains x y)", "(str.contains y z)", "(not (str.contains x z))"],
    "a difference": ["(str.prefixof y x)", "(distinct y (str.substr x 0 (str.len y)))"],
    "the order": ["(str.< x y)", "(str.< y z)", "(str.< z x)"],
    "periodic lengths": [f"(str.in_re x {star('abc')})", "(= (str.len x) (+ (* 6 i) 2))"],
    "a product of languages": [
        f"(str.in_re x {star('ab')})",
        f'(str.in_re (str.++ x "b" y) {star("ab")})',
    ],
    "states between parts": [
        f'(str.in_re (str.++ x "a") {star("ba")})',
        f'(str.in_re (str.++ x "b") {star("bb")})',
        "(> (str.len x) 1)",
    ],
    "digits": ["(>= (str.to_int x) 0)", '(str.contains (str.substr x i j) "a")'],
    "a number's own digits": ["(> i 0)", '(= (str.at (str.from_int i) 0) "0")'],
    "equal numbers": ["(<= i j i)", "(distinct (str.from_int (+ i 1)) (str.from_int (+ 1 j)))"],
    "a removed character": ['(str.contains (str.replace_all x "<" "&lt;") "<")'],
}

SATISFIABLE = {
    "a long solution": ['(= (str.++ "ab" x) (str.++ x "ba"))', "(> (str.len x) 20000)"],
    "a long match": [f"(str.in_re x {star('abc')})", "(> (str.len x) 5000)"],
    "many digits": ["(= (str.to_int x) 123456789012345678901234567890)"],
    "every occurrence": ['(= (str.replace_all x "a" "bb") "bbcbb")', "(= (str.len x) 3)"],
    "every match": [
        '(= (str.replace_re_all x (re.range "0" "9") "") "ab")',
        "(= (str.len x) 4)",
    ],
    "an unknown in a language": ['(str.in_re "abab" (re.+ (str.to_re x)))', "(= (str.len x) 2)"],
}


def check(formulas, **options):
    script = DECLARATIONS + "".join(f"(assert {formula})" for formula in formulas) + "(check-sat)"
    return replies(script, **{"strings_rounds": 300, **options})


@pytest.mark.parametrize("name", UNSATISFIABLE)
def test_all_lengths_are_refuted_at_once(name):
    assert check(UNSATISFIABLE[name]) == ["unsat"]


@pytest.mark.parametrize("name", SATISFIABLE)
def test_a_solution_is_found(name):
    assert check(SATISFIABLE[name]) == ["sat"]


@pytest.mark.parametrize(
    ("formulas", "reason"),
    [
        (["(> (str.len x) 1000000000000)"], "characters in all"),
        (["(> (str.len x) 9000)", "(= (str.to_int x) 7)"], "digits"),
        (["(= (str.++ x y) (str.++ y x))", "(distinct (str.++ x x y) (str.++ y x x))"], "rounds"),
    ],
)
def test_a_limit_gives_unknown_and_says_which(formulas, reason):
    reasons = []
    assert check(formulas, reasons=reasons, strings_rounds=2) == ["unknown"]
    assert reason in reasons[0]


def test_nielsen_refutes_no_equation_that_has_a_short_solution():
    rng, refuted = random.Random(0), 0
    variables = [chr(ord(FIRST_VARIABLE) + number) for number in range(2)]
    words = ["".join(each) for size in range(4) for each in product("ab", repeat=size)]
    for _ in range(400):
        left = rng.choices([*"ab", *variables], k=rng.randint(2, 6))
        sides = (
            "".join(left),
            "".join(rng.sample(left, len(left)) + rng.choice([[], variables[:1]])),
        )
        if has_no_solution([sides], 2000):
            refuted += 1
            for values in product(words, repeat=2):
                table = dict(zip(map(ord, variables), values, strict=True))
                assert sides[0].translate(table) != sides[1].translate(table)
    assert refuted > 20
