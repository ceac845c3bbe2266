"""What scripts and Python programs can say about reals."""

from fractions import Fraction

import pytest
from scripts import replies

from tollens import Bool, If, Solver, SortError, TollensError, sat, unsat
from tollens_lra import Reals, RealVal, linear_form

x, y, z = Reals("x y z")


def solved(*formulas, **options):
    solver = Solver(**options)
    solver.add(*formulas)
    return solver.check(), solver


def test_values_are_exact_fractions():
    _, solver = solved(3 * x == 1, y == x + 0.1, z == 2)
    values = [solver.model()[each] for each in (x, y, z)]
    assert values == [Fraction(1, 3), Fraction(13, 30), 2]
    assert {type(value) for value in values} == {Fraction}


def test_strict_bounds_and_disequalities_hold_however_little_room_there_is():
    tiny = Fraction(1, 10**40)
    assert solved(x > 0, x < y, y < tiny, 2 * x != y, x != tiny / 2, x != tiny / 3)[0] is sat
    assert solved(x <= y, y <= z, z <= x, x != z)[0] is unsat


def test_numbers_print_as_the_standard_has_them():
    script = "(set-logic QF_LRA)(check-sat)(get-value ((- 2.5) 3))"
    assert "(- (/ 5.0 2.0))" in replies(script)[1]
    assert "3.0" in replies(script)[1]


def test_a_numeral_of_any_length_reads_and_prints():
    digits = "7" + "0123456789" * 900
    script = (
        f"(declare-const v Real)(assert (<= {digits}.0 v {digits}.0))(check-sat)(get-value (v))"
    )
    assert replies(script) == ["sat", f"((v {digits}.0))"]


def test_division_by_zero_is_a_function_of_the_dividend():
    assert solved(x / 0 == 1, y / 0 == 2)[0] is sat
    assert solved(x / 0 == 1, y / 0 == 2, x <= y, y <= x)[0] is unsat


def test_a_product_of_unknowns_names_the_plugin_that_decides_it():
    with pytest.raises(TollensError, match="tollens-rcf"):
        solved(x * y == 1, theories=["lra"])


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), "1", True])
def test_only_numbers_are_real_values(bad):
    with pytest.raises(SortError):
        RealVal(bad)


def test_a_shared_sum_is_opened_once():
    term = x
    for _ in range(200):
        term = term + term - 1
    assert linear_form(term) == ({x: 2**200}, 1 - 2**200)


def test_deep_terms_need_no_stack():
    term, table = x, RealVal(0)
    for index in range(5000):
        term, table = 1 - term, If(Bool(f"p{index}"), index % 7, table)
    assert solved(term != x)[0] is unsat
    assert solved(table > 6)[0] is unsat


def test_eliminated_constants_are_in_the_model():
    _, solver = solved(x + y + z == 6, x - 2 * y == 1, z + y > 4)
    a, b, c = (solver.model()[each] for each in (x, y, z))
    assert solver.statistics()["eliminated_constants"] >= 1
    assert (a + b + c, a - 2 * b, c + b > 4) == (6, 1, True)
