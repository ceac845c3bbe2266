import pickle
import subprocess
import sys
from itertools import islice

import pytest
from scripts import replies

from tollens import BOOL, Const, Distinct, Solver, SortError, from_smtlib, sat, to_smtlib, unsat
from tollens_datatypes import Constructor, Datatype, DatatypeValue, EnumSort, Is, Selector
from tollens_lia import INT

LIST = "(declare-datatypes ((List 1)) ((par (X) ((nil) (cons (head X) (tail (List X)))))))"


def test_parametric_datatypes_have_models_that_name_their_sorts():
    found = replies(
        LIST
        + """(declare-const l (List Bool))
        (assert (is-cons l)) (assert (head l)) (assert (= (tail l) (as nil (List Bool))))
        (check-sat) (get-value (l))"""
    )
    assert found == ["sat", "((l ((as cons (List Bool)) true (as nil (List Bool)))))"]


def test_match_takes_the_first_case_that_fits():
    script = """(declare-const l (List Int))
        (assert (= (match l (((cons h t) (match t ((nil h) (other 7)))) (any 0) (nil 1))) {}))
        (check-sat)"""
    assert replies(LIST + script.format(1) + "(assert (is-nil l)) (check-sat)") == ["sat", "unsat"]
    assert replies(LIST + script.format(5) + "(get-value ((head l)))") == ["sat", "(((head l) 5))"]


def test_a_cycle_through_another_datatype_is_refuted():
    script = """(declare-datatype Rose ((rose (kids (List Rose))))) (declare-const r Rose)
        (assert (= r (head (kids r)))) (check-sat) (assert ((_ is cons) (kids r))) (check-sat)"""
    assert replies(LIST + script) == ["sat", "unsat"]


def test_a_popped_datatype_can_be_declared_afresh():
    script = """(push 1) (declare-datatype T ((a))) (pop 1) (declare-datatype T ((a) (b)))
        (declare-const x T) (assert (not (is-a x))) (check-sat) (get-value (x))"""
    assert replies(script) == ["sat", "((x b))"]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("(declare-datatype S ((s (next S))))", "no finite value"),
        ("(declare-datatype S ())", "at least one constructor"),
        ("(declare-datatype S ((a) (a)))", "listed twice"),
        ("(declare-datatype S (a b))", "needs brackets"),
        ("(declare-datatypes ((S 1)) (((a))))", "arity 1"),
        ("(declare-datatypes () ((S a b)))", "no sorts were named"),
        ("(declare-datatype S ((a) (b (c (Array Bool S)))))", "only through datatypes"),
        ("(declare-datatype S (par (X) ((a) (b (c (S (List X)))))))", "passed as it is"),
        ("(assert (= nil nil))", "needs its sort"),
        ("(assert ((_ is snoc) (as nil (List Bool))))", "not a constructor of List"),
        ("(assert (match (as nil (List Bool)) ((nil true))))", "no case for cons"),
        ("(assert (match (as nil (List Bool)) (((cons h) h))))", "2 fields, not 1"),
        ("(assert (match true ((x x))))", "not a datatype"),
    ],
)
def test_bad_input_names_its_cause(script, cause):
    (reply,) = replies(LIST + script)
    assert cause in reply


def test_a_finite_datatype_has_its_true_cardinality():
    colour = EnumSort("Colour", ["red", "green", "blue"])
    slot = Datatype("Slot", empty={}, full={"colour": colour, "lit": BOOL})
    assert slot.cardinality == len(set(slot.values())) == len(list(slot.values())) == 7
    x = Const("x", slot)
    assert {model[x] for model in Solver().models(x)} == set(slot.values())
    xs = [Const(f"x{n}", slot) for n in range(7)]
    solver = Solver()
    solver.add(Distinct(xs))
    assert solver.check() is sat
    assert solver.check(*(Is(each, "full") for each in xs)) is unsat


def test_values_of_a_recursive_datatype_come_once_each():
    tree = Datatype("Tree", fork={"left": "Tree", "right": "Tree"}, tip={"label": INT})
    assert len(set(islice(tree.values(), 500))) == 500


def test_python_values_go_in_and_come_out():
    numbers = Datatype("List", nil={}, cons={"head": INT, "tail": "List"})
    xs, ys = Const("xs", numbers), Const("ys", numbers)
    cons, head = Constructor(numbers, "cons"), Selector(numbers, "head")
    solver = Solver()
    solver.add(xs == cons(head(ys) + 1, ys))
    solver.add(ys == DatatypeValue(numbers, "cons", 4, DatatypeValue(numbers, "nil")))
    assert solver.check() is sat
    assert repr(solver.model()[xs]) == "cons(5, cons(4, nil))"
    with pytest.raises(SortError, match="not a selector"):
        Selector(numbers, "last")


ROSE = """(declare-sort U 0) (declare-datatype Rose ((rose (tag U) (kids (List Rose)))))
    (declare-const r Rose) (assert (and (is-cons (kids r)) (= r (head (kids r)))))"""


def test_written_scripts_declare_their_datatypes():
    assert replies(to_smtlib(from_smtlib(LIST + ROSE))) == ["unsat"]


def test_pickles_carry_their_datatypes_to_another_process():
    (formula,) = from_smtlib(LIST + ROSE)
    assert pickle.loads(pickle.dumps(formula)) is formula
    code = (
        "import pickle, sys, tollens; print(tollens.Solver().check(pickle.load(sys.stdin.buffer)))"
    )
    child = subprocess.run(
        [sys.executable, "-c", code], input=pickle.dumps(formula), capture_output=True, check=True
    )
    assert child.stdout.strip() == b"unsat"


def test_deep_terms_need_no_stack():
    nat = Datatype("Nat", zero={}, succ={"pred": "Nat"})
    succ = Constructor(nat, "succ")
    x = deep = Const("x", nat)
    for _ in range(5000):
        deep = succ(deep)
    y = Const("y", nat)
    solver = Solver()
    assert solver.check(y == deep) is sat
    assert nat.show(solver.model()[y]).count("succ") >= 5000
    assert solver.check(x == deep) is unsat


def test_an_array_may_hold_a_datatype_of_the_same_group_that_does_not_lead_back():
    script = """(declare-datatypes ((A 0) (B 0)) (((a (cells (Array Int B)))) ((z) (s (p B)))))
        (declare-const x A) (assert (= (select (cells x) 0) (s (select (cells x) 1))))
        (check-sat)"""
    assert replies(script) == ["sat"]
