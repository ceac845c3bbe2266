import random
from fractions import Fraction
from itertools import product

import pytest
from polynomials import DECLARATIONS, Grammar
from scripts import replies, z3_answers

from tollens import And, Bool, Exists, ForAll, If, Or, Solver, SortError, sat, substitute
from tollens.plugin import subterms
from tollens_lra import ADD, Reals, RealVal
from tollens_rcf import eliminate_quantifiers, elimination, root_of

a, b, x, y = Reals("a b x y")


@pytest.fixture(params=["substitution", "decomposition"])
def method(request, monkeypatch):
    if request.param == "decomposition":
        monkeypatch.setattr(elimination, "_MOST_ATOMS", [0])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("(exists ((x Real)) (= (+ (* x x) (* b x) c) 0))", "(>= (* b b) (* 4.0 c))"),
        ("(forall ((x Real)) (> (+ (* x x) (* b x) c) 0))", "(< (* b b) (* 4.0 c))"),
        ("(exists ((x Real)) (and (< b x) (< x c)))", "(< b c)"),
        ("(exists ((x Real)) (= (* b x) 1))", "(not (= b 0.0))"),
        ("(exists ((x Real)) (= (* x x x x) b))", "(>= b 0.0)"),
        ("(exists ((x Real)) (= (+ (* x x x) (* b x) c) 0))", "true"),
        ("(forall ((x Real)) (< x b))", "false"),
    ],
)
def test_results_are_as_short_as_a_reader_expects(formula, expected, method):
    assert replies(
        f"(set-logic NRA)(declare-const b Real)(declare-const c Real)(get-qe {formula})"
    ) == [expected]


def test_a_derivative_separates_cells_that_signs_alone_do_not(method):
    result = eliminate_quantifiers(Exists(x, And(x * x == 2, x > 0, a > x)))
    assert repr(result) == "(and (> a 0.0) (> (* a a) 2.0))"


def holds(formula, point):
    solver = Solver()
    solver.add(substitute(formula, {k: RealVal(v) for k, v in point.items()}))
    return solver.check() is sat


@pytest.mark.parametrize(
    "formula",
    [
        Exists(x, a * x * x + b * x + 1 == 0),
        ForAll(x, x**4 + a * x * x + b >= 0),
        Exists([x, y], And(x * x + y * y <= 1, a * x + b * y > 1)),
        ForAll(x, Exists(y, And(y * y == If(x > a, x, -x), y > b))),
        Exists(x, And(x > root_of([-2, 0, 1], 2), x / b < a, b != 0)),
    ],
)
def test_results_agree_with_their_input_at_points_on_and_off_cell_boundaries(formula):
    result = eliminate_quantifiers(formula)
    assert not result.has_variables
    grid = [-2, -1, 0, Fraction(1, 4), 1, root_of([-2, 0, 1], 2)]
    points = [{a: first, b: second} for first, second in product(grid, repeat=2)]
    for comparison in subterms([result]):
        if comparison.name in ("<", "<=", "=", ">=", ">"):
            solver = Solver()
            solver.add(comparison.args[0] == comparison.args[1])
            for assumption in a > 0, a < 0, b > 1:
                if solver.check(assumption) is sat:
                    points.append({each: solver.model()[each] for each in (a, b)})
    assert len(points) > len(grid) ** 2
    for point in points:
        assert holds(result, point) == holds(formula, point), point


def test_random_results_are_equivalent_by_z3(method):
    proofs = 0
    for seed in range(30):
        rng = random.Random(seed)
        grammar = Grammar(rng, 1 + seed % 2, extras=("ite",) if seed % 4 == 0 else ())
        formula = grammar.quantified(["x", "y"], 3 - grammar.degree)
        (result,) = replies(f"{DECLARATIONS}(get-qe {formula})")
        assert not any(word in result for word in ("error", "exists", "forall"))
        query = f"(set-option :timeout 200)(assert (distinct {formula} {result}))(check-sat)"
        (verdict,) = z3_answers(DECLARATIONS + query)
        assert verdict != "sat", formula
        proofs += verdict == "unsat"
    assert proofs > 20


def test_booleans_may_be_bound_or_free():
    p, q = Bool("p"), Bool("q")
    assert repr(eliminate_quantifiers(ForAll([p, x], Or(p & q, ~p, x > a)))) == "q"


def test_what_cannot_be_eliminated_is_an_error_and_the_script_goes_on():
    script = """(declare-fun f (Real) Real) (get-qe (exists ((x Real)) (> (f x) 0.0)))
        (get-qe (forall ((x Real)) (= (/ x 0.0) x))) (get-qe 1.0) (check-sat)"""
    functions, zero, number, last = replies(script, dialogue=True)
    assert "over Real and Bool" in functions and "zero" in zero and "Bool" in number
    assert last == "sat"
    with pytest.raises(SortError):
        eliminate_quantifiers(a + 1)


def test_python_can_set_a_timeout():
    coefficients = Reals("c0 c1 c2 c3 c4 c5 c6 c7")
    polynomial = ADD(x**8, *(each * x**power for power, each in enumerate(coefficients)))
    with pytest.raises(TimeoutError):
        eliminate_quantifiers(Exists(x, polynomial == 0), timeout=0.2)
