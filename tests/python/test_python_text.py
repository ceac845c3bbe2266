"""SMT-LIB text in and out."""

from fractions import Fraction

import pytest
from scripts import z3_answers

from tollens import (
    BOOL,
    Bool,
    Const,
    DeclareSort,
    ForAll,
    FreshConst,
    Function,
    InputError,
    SortError,
    from_smtlib,
    parse_term,
    run_smtlib,
    to_smtlib,
)
from tollens_arrays import Array, Store
from tollens_lia import INT, Int, Ints
from tollens_lra import Real

x, y = Ints("x y")
U = DeclareSort("U")
f = Function("f", U, INT)
u = Const("u u", U)


def test_formulas_come_back_from_their_text_as_the_same_terms():
    a = Array("a", U, INT)
    formulas = [f(u) + x > 3, Store(a, u, y)[u] == x, Bool("p") | (Real("r") > 2)]
    back = from_smtlib(to_smtlib(formulas))
    assert [*map(id, back)] == [*map(id, formulas)]


def test_another_solver_reads_the_text():
    script = to_smtlib([f(u) == -x, x > 0, Real("r") * 3 == Fraction(-1, 2)])
    assert z3_answers(script) == run_smtlib(script) == ["sat"]
    assert z3_answers(to_smtlib([ForAll(x, x > y)])) == ["unsat"]


def test_datatypes_are_declared_after_the_sorts_that_they_use():
    formulas = from_smtlib(
        """(declare-sort U 0) (declare-datatype Pair (par (X Y) ((pair (left X) (right Y)))))
        (declare-datatypes ((Tree 0) (Forest 0)) (((node (label (Pair U Int)) (under Forest)))
            ((nil) (cons (first Tree) (rest Forest)))))
        (declare-const t Tree) (assert (= (under t) (cons t nil)))"""
    )
    script = to_smtlib([*formulas, Int("rest") > 0])
    assert z3_answers(script) == run_smtlib(script) == ["unsat"]


def test_unknowns_whose_names_clash_or_cannot_be_spelt_stay_distinct():
    odd = [Int("x"), Real("x"), Int("+"), Int("and"), Int("a|b"), Int("a_b"), FreshConst(INT)]
    odd.append(Function("x", INT, INT)(Int("x")))
    script = to_smtlib([each + 1 == place for place, each in enumerate(odd)])
    assert z3_answers(script) == run_smtlib(script) == ["sat"]


def test_shared_subterms_do_not_blow_up():
    term = x
    for _ in range(200):
        term = term + term
    (back,) = from_smtlib(to_smtlib(term > 0))
    assert back is (term > 0)


def test_reading_gives_what_is_in_force_and_runs_no_query():
    script = """(declare-const p Bool) (assert p) (push) (assert (> x 0)) (check-sat) (get-model)
        (pop) (get-value (nonsense)) (exit) (assert false)"""
    (only,) = from_smtlib(script, known=[x])
    assert only is Const("p", BOOL)


def test_a_term_is_parsed_over_known_names():
    assert parse_term("(+ (f |u u|) x)", [f, u, x]) is f(u) + x
    assert parse_term("(forall ((v U)) (> (f v) 0))", [U, f]).has_variables


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (from_smtlib, "(assert\n  (> z 0))", "<text>:2:6: unknown symbol z"),
        (run_smtlib, "(assert false) (check-sat) (get-model)", "there is no model"),
        (parse_term, "true false", "more text follows"),
        (parse_term, "", "expected a term"),
        (from_smtlib, "(check-sat", "<text>:1"),
    ],
)
def test_bad_text_raises_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_only_formulas_can_be_asserted():
    with pytest.raises(SortError, match="of sort Bool"):
        to_smtlib(x + 1)
