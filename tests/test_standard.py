"""The standard's theories of integers, reals and arrays, and its abstract values."""

from itertools import product

import pytest
from scripts import replies


def number(value):
    return str(value) if value >= 0 else f"(- {-value})"


@pytest.mark.parametrize(
    "fact",
    [
        "(= (- 7 2 1) (div 40 5 2) (abs (- 4)) (* 2 2 1) (+ 1 1 2))",
        "(and (= (div (- 7) 2) (- 4)) (= (div 7 (- 2)) (- 3)) (= (mod (- 7) (- 2)) 1))",
        "(and (< 1 2 3) (<= 1 1 2) (> 3 2 1) (>= 2 2 1) (not (< 1 3 2)))",
        "(= ((_ divisible 3) i) (= (mod i 3) 0))",
        "(=> (= i 1) (= (div i 0) (div 1 0)))",
        "(= (/ 12.0 3.0 2.0) 2.00)",
        "(and (= (to_int (- 1.3)) (- 2)) (is_int (to_real i)) (not (is_int 0.5)))",
        "(= (store A i (select A i)) A)",
        "(= (** 0 (- 2)) (div 1 0))",
        "(= (** i 0) 1)",
        "(= (** i 1) i)",
        "(= (** (- 1) 1000000000001) (- 1))",
    ],
)
def test_the_signatures_mean_what_the_standard_says(fact):
    names = "(declare-const i Int) (declare-const A (Array Int Int))"
    assert replies(f"{names} (check-sat {fact}) (assert (not {fact})) (check-sat)") == [
        "sat",
        "unsat",
    ]


def test_powers_of_integers_round_as_division_does():
    for base, exponent in product([-3, -2, -1, 1, 2], [-3, -2, 0, 1, 2, 3, 70]):
        power = base ** abs(exponent)
        expected = power if exponent >= 0 or abs(power) == 1 else 0
        script = f"(check-sat) (get-value ((** {number(base)} {number(exponent)})))"
        assert replies(script)[1].endswith(f") {number(expected)}))")


def test_an_unknown_exponent_is_never_guessed_at():
    script = "(declare-const n Int) (assert (= (** 2 n) 1024)) (check-sat (<= {0} n {0}))"
    assert replies(script.format(10)) == ["sat"]
    assert replies(script.format(11)) == replies(script.format(10**12)) == ["unknown"]


def test_get_value_takes_back_the_abstract_values_that_it_gave():
    script = """(declare-sort U 0) (declare-fun f (U) U) (declare-const a U)
    (assert (distinct a (f a))) (check-sat) (get-value (a (f a)))"""
    element, image = replies(script)[1][4:-2].split(") ((f a) ")
    *_, value, error = replies(f"{script} (get-value ((f {element}))) (assert (= a {element}))")
    assert value == f"(((f {element}) {image}))"
    assert "unknown symbol @U_" in error
