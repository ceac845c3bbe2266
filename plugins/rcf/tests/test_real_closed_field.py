import subprocess
import sys
import threading
from fractions import Fraction

import pytest
from scripts import replies, z3_answers

from tollens import And, Exists, ForAll, Function, Implies, Not, Or, Solver, sat, unknown, unsat
from tollens.plugin import Budget, Interrupted
from tollens_lra import REAL, Reals
from tollens_rcf import Algebraic, root_of
from tollens_rcf.effort import Effort

a, b, c, x, y, z = Reals("a b c x y z")
SQRT2 = root_of([-2, 0, 1], 2)

THEOREMS = {
    "addition is associative": ForAll([x, y, z], (x + y) + z == x + (y + z)),
    "addition commutes": ForAll([x, y], x + y == y + x),
    "there is a zero": Exists(z, ForAll(x, x + z == x)),
    "there are negatives": ForAll(x, Exists(y, x + y == 0)),
    "multiplication is associative": ForAll([x, y, z], (x * y) * z == x * (y * z)),
    "multiplication commutes": ForAll([x, y], x * y == y * x),
    "there is a one": Exists(z, And(z != 0, ForAll(x, x * z == x))),
    "there are inverses": ForAll(x, Implies(x != 0, Exists(y, x * y == 1))),
    "multiplication distributes": ForAll([x, y, z], x * (y + z) == x * y + x * z),
    "the order is total": ForAll([x, y], Or(x <= y, y <= x)),
    "the order is antisymmetric": ForAll([x, y], Implies(And(x <= y, y <= x), x == y)),
    "the order is transitive": ForAll([x, y, z], Implies(And(x <= y, y <= z), x <= z)),
    "addition keeps the order": ForAll([x, y, z], Implies(x <= y, x + z <= y + z)),
    "products keep the sign": ForAll([x, y], Implies(And(x >= 0, y >= 0), x * y >= 0)),
    "there are square roots": ForAll(x, Implies(x >= 0, Exists(y, y * y == x))),
    "cubics have roots": ForAll([a, b, c], Exists(x, x**3 + a * x**2 + b * x + c == 0)),
    "some quartics have none": Not(ForAll([a, b], Exists(x, x**4 + a * x + b == 0))),
    "division undoes products": ForAll([x, y], Implies(y != 0, (x / y) * y == x)),
    "squaring is continuous": ForAll(
        a, Implies(a > 0, Exists(b, And(b > 0, ForAll(x, Implies(And(x < b, -x < b), x * x < a)))))
    ),
}


def answer(*formulas, **options):
    solver = Solver(**options)
    solver.add(*formulas)
    return solver.check()


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("name", THEOREMS)
def test_the_reals_are_a_real_closed_field(name, shortcuts):
    assert answer(Not(THEOREMS[name]), rcf_shortcuts=shortcuts) is unsat
    assert answer(THEOREMS[name], rcf_shortcuts=shortcuts) is sat


def test_python_gets_exact_numbers_and_can_use_them_in_terms():
    solver = Solver()
    solver.add(x * x == 2, y == x + 1)
    assert sorted(model[x] for model in solver.models(x)) == [-SQRT2, SQRT2]
    solver.add(x != -SQRT2, z == SQRT2 * x)
    assert solver.check() is sat
    model = solver.model()
    assert isinstance(model[y], Algebraic) and float(model[y]) == pytest.approx(2.41421356)
    assert model[z] == 2 and type(model[x * x]) is Fraction


def test_a_printed_root_is_read_back_here_and_by_z3():
    problem = "(declare-const x Real)(assert (= (* x x x) (- (* 3 x) 1)))(assert (< 0 x 1))"
    _, values = replies(f"(set-logic QF_NRA){problem}(check-sat)(get-value (x))")
    assert values == "((x (root-obj (+ (^ x 3) (* (- 3) x) 1) 2)))"
    for relation, expected in ("=", "sat"), ("distinct", "unsat"):
        script = f"{problem}(assert ({relation} {values[2:-2]}))(check-sat)"
        assert replies(script) == z3_answers(script) == [expected]


@pytest.mark.parametrize(
    ("root", "cause"),
    [
        ("(+ (^ x 2) 1) 1", "there is no root 1"),
        ("(+ y 1) 1", "a polynomial in x"),
        ("(^ x x) 1", "(^ base numeral)"),
        ("(^ x 99999999999) 1", "at most"),
        ("(+) 1", "a polynomial in x"),
        ("0 1", "not all zero"),
    ],
)
def test_a_bad_root_is_an_error_that_says_why(root, cause):
    (reply,) = replies(f"(assert (< 0.0 (root-obj {root})))(check-sat)")
    assert reply.startswith("(error") and cause in reply


def test_a_function_sees_that_irrational_arguments_are_equal():
    f = Function("f", REAL, REAL)
    assert answer(x * x == 2, y * y == 2, f(x) != f(y)) is sat
    assert answer(x * x == 2, y * y == 2, f(x) != f(y), x * y > 0) is unsat


def test_an_answer_that_rests_on_dividing_a_bound_variable_by_zero_is_unknown():
    solver = Solver()
    solver.add(ForAll(x, x / 0 == x))
    assert solver.check() is unknown
    assert "zero" in solver.reason_unknown


def test_a_degree_beyond_the_limit_is_unknown_with_a_reason():
    solver = Solver()
    solver.add(x ** (2**20) == 2)
    assert solver.check() is unknown
    assert "degree" in solver.reason_unknown


def test_deep_terms_cost_no_stack():
    formula = x * y > 1
    for depth in range(3000):
        formula = Or(x > depth, formula) if depth % 2 else And(y < depth + 2, formula)
    assert answer(formula, x < 0, ForAll(z, Or(z * z >= 0, formula))) is sat


def test_a_limit_ends_a_library_call_that_would_not_return():
    budget = Budget()
    threading.Timer(0.05, budget.stop, ["interrupted"]).start()
    with pytest.raises(Interrupted):
        Effort(budget).call(10**9, lambda: 3**10**9)
    assert Effort().call(10**9, lambda: 3**5) == 243


def test_a_hard_problem_is_unknown_at_the_timeout():
    solver = Solver(timeout=0.3)
    curve = (a * x**3 + b * y**2 + c * x * y + 1) ** 3 + x**7 * b - y**8 * a + c * x
    solver.add(
        ForAll([a, b, c, x, y], (curve + y**9) ** 2 + (curve * x - z) ** 2 + z * z > 0), z > 0
    )
    assert solver.check() is unknown
    assert solver.reason_unknown == "timeout"


def test_a_linear_problem_loads_no_algebra():
    program = """
import sys, tollens, tollens_lra
solver = tollens.Solver()
solver.add(2 * tollens_lra.Real("x") > 1)
print(solver.check(), [name for name in sys.modules if "flint" in name or "rcf." in name])
"""
    output = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert output.stdout == "sat ['tollens_rcf.plugin']\n"
