import random
from itertools import islice, product

import pytest
from scripts import replies

from tollens import BOOL, Bool, Const, DeclareSort, Distinct, Solver, SortError, sat, unknown, unsat
from tollens_arrays import Array, ArraySort, ArrayValue, ConstArray, Store

INDEX, ELEMENT = DeclareSort("I"), DeclareSort("E")
FLAGS = ArraySort(BOOL, BOOL)


def test_a_long_chain_of_stores_needs_no_new_array_terms():
    indices = [Const(f"i{n}", INDEX) for n in range(200)]
    sides = []
    for order in range(200), random.Random(0).sample(range(200), 200):
        array = Array("a", INDEX, ELEMENT)
        for n in order:
            array = Store(array, indices[n], Const(f"e{n}", ELEMENT))
        sides.append(array)
    solver = Solver()
    assert solver.check(Distinct(indices), Distinct(sides)) is unsat
    assert solver.statistics()["euf.nodes"] < 6 * 200
    assert solver.statistics()["variables"] < 20 * 200
    assert solver.check(Distinct(sides)) is sat


def test_there_are_just_four_arrays_from_bool_to_bool():
    arrays = [Const(f"a{n}", FLAGS) for n in range(5)]
    assert Solver().check(Distinct(arrays[:4])) is sat
    assert Solver().check(Distinct(arrays)) is unsat
    solver = Solver()
    solver.add(arrays[0] == arrays[1])
    assert {model[arrays[0]] for model in solver.models(arrays[0])} == set(FLAGS.values())


def test_stores_can_cover_a_finite_index_sort():
    p, q = Bool("p"), Bool("q")
    same = Store(Store(ConstArray(FLAGS, False), p, True), q, True) == ConstArray(FLAGS, True)
    assert Solver().check(same) is sat
    assert Solver().check(same, p == q) is unsat


def test_the_size_of_a_declared_index_sort_is_not_guessed():
    sort, solver = ArraySort(INDEX, BOOL), Solver()
    written = Store(ConstArray(sort, False), Const("i", INDEX), True)
    assert solver.check(written == ConstArray(sort, True)) is unknown
    assert "size of a declared sort" in solver.reason_unknown


@pytest.mark.parametrize(
    ("index", "answer"),
    [
        ("Box", "unknown"),
        ("(Array Int U)", "unknown"),
        ("(Array U Int)", "unsat"),
    ],
)
def test_an_index_sort_that_is_built_on_a_declared_one_may_have_a_single_value(index, answer):
    script = f"""(declare-sort U 0) (declare-datatype Box ((box (content U))))
    (declare-const i {index})
    (define-sort A () (Array {index} Int))
    (assert (= (store ((as const A) 0) i 1) ((as const A) 1))) (check-sat)"""
    assert replies(script) == [answer]


def test_values_are_equal_exactly_when_they_are_the_same_map():
    values = [
        ArrayValue(FLAGS, default).write(first, one).write(second, other)
        for default, first, one, second, other in product([False, True], repeat=5)
    ]
    for left, right in product(values, repeat=2):
        same = (left[False], left[True]) == (right[False], right[True])
        assert (left == right) == same
        assert not same or hash(left) == hash(right)


@pytest.mark.parametrize("sort", [ArraySort(INDEX, BOOL), ArraySort(BOOL, ELEMENT)])
def test_an_infinite_sort_lists_different_values(sort):
    assert sort.cardinality is None
    assert len(set(islice(sort.values(), 50))) == 50


def test_a_model_prints_as_stores_over_a_constant_array():
    script = """(declare-sort I 0) (declare-const a (Array I Bool)) (declare-const i I)
        (assert (select a i)) (check-sat) (get-value (a))"""
    value = "(store ((as const (Array I Bool)) false) (as @I_0 I) true)"
    assert replies(script) == ["sat", f"((a {value}))"]


def test_a_wrong_index_is_refused():
    with pytest.raises(SortError, match="select cannot take"):
        Array("a", INDEX, ELEMENT)[Const("e", ELEMENT)]


@pytest.mark.parametrize("as_stores", [False, True])
def test_a_table_lookup_takes_few_final_checks(as_stores):
    bv = pytest.importorskip("tollens_bv")
    index, solver = bv.BitVec("index", 8), Solver()
    table = Array("table", index.sort, index.sort)
    for at in range(200):
        if as_stores:
            table = Store(table, at, at % 7)
        else:
            solver.add(table[at] == at % 7)
    solver.add(index < 200)
    assert solver.check(table[index] == 7) is unsat
    assert solver.check(table[index] == 6) is sat
    assert solver.statistics()["arrays.final_checks"] < 50
