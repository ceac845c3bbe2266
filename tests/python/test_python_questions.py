"""prove, entails, equivalent, simplify, substitute, and plain Python values."""

from fractions import Fraction

import pytest

from tollens import (
    And,
    Bool,
    Distinct,
    If,
    Implies,
    Not,
    Or,
    Solver,
    SortError,
    UndecidedError,
    entails,
    equivalent,
    prove,
    sat,
    simplify,
    substitute,
    unsat,
)
from tollens_lia import INT, Int, Ints, Sum
from tollens_lra import REAL, Real

p, q = Bool("p"), Bool("q")
x, y = Ints("x y")


def pigeons(holes):
    seats = [[Bool(f"in_{i}_{j}") for j in range(holes)] for i in range(holes + 1)]
    apart = [~a[j] | ~b[j] for i, a in enumerate(seats) for b in seats[:i] for j in range(holes)]
    return And(*map(Or, seats), *apart)


def test_a_valid_claim_is_proved():
    judgement = prove(Implies(x > y, x >= y + 1))
    assert judgement
    assert (judgement.counterexample, repr(judgement)) == (None, "proved")


def test_a_false_claim_gets_a_counterexample_that_falsifies_it():
    claim = Implies(x > 3, x > 4)
    judgement = prove(claim)
    assert not judgement
    assert judgement.counterexample[claim] is False
    assert repr(judgement) == "counterexample: Model(x=4)"


def test_entailment_takes_one_premise_or_several():
    assert entails([Implies(p, q), ~q], ~p)
    assert entails(p & q, q)
    assert entails([Implies(p, q), q], p).counterexample[p] is False


def test_equivalence_is_for_terms_of_any_sort():
    assert equivalent(~(p & q), ~p | ~q)
    assert equivalent(abs(x), If(x < 0, -x, x))
    assert equivalent(abs(x), x).counterexample[x] < 0


def test_unknown_is_neither_proof_nor_counterexample():
    with pytest.raises(UndecidedError, match="timeout"):
        prove(Not(pigeons(14)), timeout=0.01)


@pytest.mark.parametrize("question", [prove, simplify, lambda thing: entails([thing], p)])
def test_a_question_about_something_else_is_refused(question):
    with pytest.raises(SortError):
        question("p")


def test_simplify_keeps_the_meaning_and_drops_what_cancels():
    assert simplify(x + y - x) is y
    assert simplify(And(p, Or(q, True))) is p
    assert simplify(x - x + 2 * 3).value == 6


def test_a_scaled_product_of_integers_has_a_normal_form():
    assert simplify(x * 2 * y) is simplify(2 * (y * x))


def test_substitute_replaces_all_at_once_by_terms_or_python_values():
    assert substitute(x < y, {x: y, y: x}) is (y < x)
    assert simplify(substitute(If(p, x, y), {p: True, x: 7})).value == 7
    with pytest.raises(SortError, match="another sort"):
        substitute(x < y, {x: p})


def test_plain_numbers_get_their_usual_sort_where_no_term_tells_it():
    assert If(p, 1, 0).sort is INT
    assert If(p, 1, Fraction(1, 2)).sort is REAL
    assert (If(p, 1, 0) + Real("r")).sort is REAL
    assert prove(Distinct(1, 2, 3))
    assert equivalent(x < 2.5, x <= 2)
    assert equivalent(Sum(If(each, 1, 0) for each in (p, q)) == 2, p & q)


@pytest.mark.parametrize("build", [lambda: p == 1, lambda: x == "1", lambda: If(p, None, 1)])
def test_a_value_that_fits_no_sort_is_named(build):
    with pytest.raises(SortError, match="Python"):
        build()


def test_a_term_has_no_truth_value_and_says_what_to_write():
    with pytest.raises(TypeError, match=r"And\(a, b\)"):
        Solver().add(0 < x < 5)


def test_add_check_and_models_take_iterables():
    solver = Solver()
    solver.add([x >= 0, y >= 0], (each <= 1 for each in (x, y)))
    assert solver.check([x > y, y > 0]) is unsat
    assert sorted((m[x], m[y]) for m in solver.models([x, y])) == [(0, 0), (0, 1), (1, 0), (1, 1)]


def test_models_without_terms_tells_all_the_constants_apart():
    solver = Solver()
    solver.add(p | q)
    assert len(list(solver.models())) == 3


def test_a_model_lists_its_constants():
    solver = Solver()
    solver.add(y == 2, x == y + 1)
    assert solver.check() is sat
    model = solver.model()
    assert [(each.name, model[each]) for each in model] == [("x", 3), ("y", 2)]
    assert x in model
    assert Int("z") not in model
