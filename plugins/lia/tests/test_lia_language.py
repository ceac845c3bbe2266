"""What scripts and Python programs can say about integers."""

from fractions import Fraction
from itertools import pairwise, product

import pytest
from scripts import replies

from tollens import And, Distinct, Solver, SortError, sat, unknown, unsat
from tollens_lia import Divisible, Int, Ints, IntVal, IsInt, Sum, ToInt, ToReal
from tollens_lra import Real

x, y, z = Ints("x y z")


def solved(*formulas):
    solver = Solver(timeout=20)
    solver.add(*formulas)
    return solver.check(), solver


def test_a_numeral_is_an_int_where_the_logic_has_both_sorts():
    script = "(set-logic QF_LIRA)(define-fun n () Int 7)(check-sat)(get-value (n -5))"
    assert replies(script)[1].startswith("((n 7)")


def test_values_are_python_ints():
    answer, solver = solved(x + y == 10, x > y, y > 3)
    assert answer is sat
    assert [(type(value), value) for value in (solver.model()[x], solver.model()[y])] == [
        (int, 6),
        (int, 4),
    ]


@pytest.mark.parametrize(("dividend", "divisor"), list(product([-7, 0, 7], [-3, -1, 1, 3])))
def test_a_remainder_is_never_negative(dividend, divisor):
    _, solver = solved(x >= dividend, x <= dividend, y == x // divisor, z == x % divisor)
    quotient, remainder = solver.model()[y], solver.model()[z]
    assert divisor * quotient + remainder == dividend
    assert 0 <= remainder < abs(divisor)


def test_division_by_zero_is_a_function_of_the_dividend():
    assert solved(x // 0 == 4, y // 0 == 5, x % 0 == -9)[0] is sat
    assert solved(x // z != y // 0, x <= y, y <= x, z <= 0, z >= 0)[0] is unsat


def test_conversions_between_the_sorts():
    r = Real("r")
    answer, solver = solved(2 * r == -5, x == ToInt(r), ~IsInt(r), y == abs(x), ToReal(y) > r)
    assert answer is sat
    assert [solver.model()[each] for each in (r, x, y)] == [Fraction(-5, 2), -3, 3]


def test_divisible():
    assert solved(Divisible(x, 6), ~Divisible(x, 3))[0] is unsat
    with pytest.raises(SortError, match="positive"):
        Divisible(x, 0)


def test_an_int_value_needs_an_int():
    with pytest.raises(SortError, match="needs an int"):
        IntVal(0.5)


def test_a_product_is_decided_only_by_the_linear_part():
    assert solved(x * y > 3, y * x < 2)[0] is unsat
    assert solved(x == 3, x * y == 12)[0] is sat
    reasons = []
    script = "(declare-const n Int)(assert (= (* n n) 2))(check-sat)"
    assert replies(script, reasons=reasons) == [str(unknown)]
    assert "not linear" in reasons[0]


def test_a_wide_distinct_holds_in_the_model_and_can_be_refuted():
    many = [Int(f"v{index}") for index in range(60)]
    answer, solver = solved(Distinct(many), *(each >= 0 for each in many), Sum(many[:3]) <= 3)
    assert answer is sat
    assert len({solver.model()[each] for each in many}) == 60
    assert solved(Distinct(many), *(each >= 0 for each in many), Sum(many[:3]) <= 2)[0] is unsat


def test_pigeons_are_refuted_by_counting():
    sits = [[Int(f"p{pigeon}_{hole}") for hole in range(15)] for pigeon in range(16)]
    binary = And(And(each >= 0, each <= 1) for row in sits for each in row)
    housed = And(Sum(row) >= 1 for row in sits)
    alone = And(Sum(column) <= 1 for column in zip(*sits, strict=True))
    assert solved(binary, housed, alone)[0] is unsat


def test_a_thin_slanted_rhombus_takes_few_branches():
    first, second = 2830000000 * x - 2450000001 * y, 2830000001 * x - 2450000000 * y
    answer, solver = solved(first >= 0, first <= 9999999, second >= 1, second <= 10000000)
    assert answer in (sat, unsat)
    assert solver.statistics()["lia.final_checks"] < 50


def test_a_long_chain_of_differences_needs_no_pivot():
    chain = [Int(f"c{index}") for index in range(3000)]
    answer, solver = solved(*(a < b for a, b in pairwise(chain)), chain[-1] - chain[0] < 2999)
    assert answer is unsat
    assert solver.statistics()["lra.pivots"] == 0
