import pytest
from scripts import replies

from tollens import BOOL, Function, Solver, SortError, sat, unknown, unsat
from tollens_lia import INT, Int
from tollens_sets import Card, EmptySet, Insert, Member, Set, Singleton

a, b, c = (Set(name, INT) for name in "abc")


def test_python_sets_go_in_and_come_out():
    solver = Solver()
    solver.add(a | b == {1, 2, 3}, a - b == {1}, Member(2, a), Card(a) == 2)
    assert solver.check() is sat
    assert solver.model()[b] == {2, 3}
    assert solver.check(a < b) is unsat
    assert solver.check(Member(Int("x"), {4, 5}), b >= Insert(Int("x"), EmptySet(INT))) is unsat


def test_sets_of_a_finite_sort_are_few_and_small():
    flags = Set("flags", BOOL)
    assert {model[flags] for model in Solver().models(flags)} == set(flags.sort.values())
    assert Solver().check(Card(flags) > 2) is unsat


def test_sizes_obey_inclusion_and_exclusion():
    assert Solver().check(Card(a | b) + Card(a & b) != Card(a) + Card(b)) is unsat
    solver = Solver()
    assert solver.check(Card(a) == 1000, Card(b - a) == 500, c == a | b) is sat
    assert len(solver.model()[c]) == 1500


def test_a_set_too_large_to_list_gives_a_reason():
    solver = Solver()
    assert solver.check(Card(a) == 10**9) is unknown
    assert "more than 100000 elements" in solver.reason_unknown
    assert solver.check((Card(a) == 10**9) | (Card(b) == 10**9) | (Card(a) == 3)) is sat


def test_an_element_of_another_sort_is_an_error():
    with pytest.raises(SortError):
        Member(True, a)


def test_values_are_printed_as_terms():
    script = """(declare-const a (Set Int)) (declare-const b (Set Int))
        (assert (= a (set.insert 3 1 (set.singleton 2)))) (assert (set.is_empty b))
        (check-sat) (get-value (a b))"""
    assert replies(script)[1] == (
        "((a (set.insert 1 2 (set.singleton 3))) (b (as set.empty (Set Int))))"
    )


def test_sets_of_equal_numbers_are_one_argument():
    x, y, f = Int("x"), Int("y"), Function("f", a.sort, BOOL)
    assert Solver().check(x >= 3, x + y <= 6, y >= 3, f(Singleton(x)), ~f(Singleton(y))) is unsat


def test_an_element_crosses_a_deep_term_in_few_rounds():
    inner, other = Set("inner", INT), Set("other", INT)
    outer = inner
    for _ in range(1000):
        outer = outer - other
    solver = Solver()
    assert solver.check(Member(1, outer), ~Member(1, inner)) is unsat
    assert solver.statistics()["sets.final_checks"] < 30
