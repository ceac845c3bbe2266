"""The matcher that checks models, against the solver's derivatives, and the limits on both."""

import random
from itertools import product

import pytest
from scripts import replies

from tollens import Solver, sat, unknown
from tollens_strings import (
    AnyChar,
    AnyString,
    InRe,
    IntToStr,
    Length,
    Loop,
    NoString,
    Plus,
    Range,
    Re,
    Star,
    String,
    StrToInt,
)
from tollens_strings.matcher import Matcher
from tollens_strings.operators import language_of, regex_of
from tollens_strings.regular.derivatives import matches

WORDS = ["".join(each) for size in range(5) for each in product("abc", repeat=size)]
X = String("x")


def expression(rng, depth):
    if not depth:
        ranges = Range("a", "b"), Range("", "b"), Range("b", "a")
        return rng.choice(
            [*map(Re, ["", "a", "b", "ab"]), *ranges, AnyChar(), AnyString(), NoString()]
        )
    a, b = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    loop = Loop(a, rng.randrange(4), rng.choice([0, 1, 2, 3, 10**9]))
    return rng.choice([a + b, b + a, a | b, a & b, a - b, ~a, Star(a), Plus(a), loop])


def test_the_matcher_and_the_derivatives_agree():
    for seed in range(200):
        term = expression(rng := random.Random(seed), 3)
        language, regex = language_of(term), regex_of(term)
        assert repr(language) == str(term)
        for text in rng.sample(WORDS, 25):
            assert (text in language) == matches(regex, text), (term, text)
            spans = [(i, j) for j in range(len(text) + 1) for i in range(j)]
            first = min((s for s in spans if matches(regex, text[slice(*s)])), default=None)
            assert next(Matcher(text).matches(language), None) == first, (term, text)


def test_a_shared_expression_is_matched_once():
    language = Re("a") | Re("")
    for _ in range(2000):
        language = language + language
    assert "aaa" in language_of(language)
    assert "aba" not in language_of(language)


def test_checking_a_deep_concatenation_spells_out_only_the_whole():
    text = X
    for _ in range(100_000):
        text = text + "0123456789"
    solver = Solver(memory=2000)
    assert solver.check(Length(text) == 1_000_001) is sat


def test_a_timeout_ends_the_building_of_an_expression():
    solver = Solver(timeout=0.05)
    assert solver.check(InRe(X, Star("ab" * 5_000_000))) is unknown
    assert solver.reason_unknown == "timeout"


@pytest.mark.parametrize(
    ("language", "lengths"),
    [("(re.loop r 1 2)", [1, 2]), ("(re.loop r 2)", [2, 3]), ("((_ re.loop 3) r)", [3])],
)
def test_older_forms_of_a_loop_are_read(language, lengths):
    script = '(define-fun r () RegLan (str.to_re "a"))'
    script += "".join(
        f'(check-sat-assuming ((str.in_re "{"a" * n}" {language})))' for n in range(4)
    )
    assert replies(script) == ["sat" if n in lengths else "unsat" for n in range(4)]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ('(str.in_re "" ((_ re.^ 1000000001) re.all))', "up to 1000000000"),
        ('(str.in_re "" ((_ re.loop 1 99999999999999999999) re.all))', "up to 1000000000"),
        (
            '(let ((s "aaaa")) '
            + '(let ((s (str.replace_all s "a" s))) ' * 4
            + '(= s "")'
            + ")" * 5,
            "more than 100000000",
        ),
    ],
    ids=["power", "loop", "length"],
)
def test_past_a_limit_comes_an_error_that_states_it(formula, cause):
    (reply,) = replies(f"(assert {formula})(check-sat)")
    assert reply.startswith("(error") and cause in reply


def test_a_numeral_of_a_million_digits_is_converted_both_ways():
    digits = "7" * 1_000_000
    assert Solver().check(IntToStr(StrToInt(digits)) == digits) is sat
