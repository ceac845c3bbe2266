import pytest
import z3
from scripts import replies

from tollens import (
    BOOL,
    Const,
    DeclareSort,
    ForAll,
    Function,
    If,
    Solver,
    SortError,
    sat,
    unknown,
    unsat,
)
from tollens_lia import INT, Int
from tollens_quantifiers import Definition

COMMON = """(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const n Int)
(declare-fun s (U) U) (declare-fun r (U U) Bool) (declare-fun f (Int) Int) (declare-fun g (Int) Int)
(declare-const row (Array Int Int))"""
LIST = """(declare-datatype L ((nil) (cons (hd Int) (tl L)))) (declare-const l L)
(define-fun-rec len ((l L)) Int (match l ((nil 0) ((cons h t) (+ 1 (len t))))))"""

SATISFIABLE = {
    "one element": "(forall ((x U) (y U)) (= x y))",
    "no fixed point": "(forall ((x U)) (distinct (s x) x))",
    "a cycle of three": """(forall ((x U)) (and (distinct (s x) x) (= (s (s (s x))) x)))""",
    "a successor for each": """(and (forall ((x U)) (exists ((y U)) (r x y)))
        (forall ((x U) (y U)) (not (and (r x y) (r y x)))))""",
    "a macro": "(and (forall ((x Int)) (= (f x) (+ (g x) x 1))) (= (g 3) 9) (> (f n) 50))",
    "a growing function": "(and (forall ((x Int)) (> (f x) x)) (= (f 2) 7))",
    "a monotone function": """(and (= (f 0) 1) (= (f 9) 4) (= (f n) 2)
        (forall ((x Int) (y Int)) (=> (<= x y) (<= (f x) (f y)))))""",
    "a filled range": """(and (> n 100) (= (f n) 1) (= (f (- 1)) 1)
        (forall ((i Int)) (=> (and (<= 0 i) (< i n)) (= (f i) 0))))""",
    "a bounded array": "(and (forall ((i Int)) (<= 0 (select row i) 9)) (= (select row n) 4))",
    "alternation": "(forall ((x Int)) (exists ((y Int)) (and (<= (* 3 y) x) (< x (+ (* 3 y) n)))))",
}
UNSATISFIABLE = {
    "too many elements": "(and (forall ((x U) (y U)) (= x y)) (distinct a b))",
    "a witness that only an axiom needs": """(and (forall ((x U)) (= x a)) (r a a)
        (exists ((w U)) (and (or (r a a) (r w w) (r w a)) (forall ((z U)) (distinct w (s z))))))""",
    "a matching loop": """(and (forall ((x Int)) (< (f x) (f (g x))))
        (forall ((x Int)) (< (g x) x)) (> (g (g n)) n) (= (f 0) 0))""",
    "extensionality": """(and (forall ((i Int)) (= (select row i) 3))
        (distinct row ((as const (Array Int Int)) 3)))""",
    "transitivity": """(and (forall ((x U) (y U) (z U)) (=> (and (r x y) (r y z)) (r x z)))
        (r a b) (r b (s a)) (r (s a) (s b)) (not (r a (s b))))""",
    "an offset": "(and (forall ((x Int)) (> (f (+ x 1)) x)) (< (f n) n))",
    "parity": "(forall ((x Int)) (exists ((y Int)) (= x (+ n (* 2 y)))))",
    "no greatest": "(exists ((x Int)) (forall ((y Int)) (<= y x)))",
    "arguments": """(and (= (f 1) 0)
        (= (f (ite (forall ((x U)) (= x x)) 1 2)) (+ 1 (f (ite (exists ((x U)) (= x a)) 1 3)))))""",
}


@pytest.mark.parametrize("name", SATISFIABLE)
def test_a_model_really_satisfies_the_formula(name):
    formula = SATISFIABLE[name]
    answer, model = replies(f"{COMMON} (assert {formula}) (check-sat) (get-model)")
    assert answer == "sat"
    # The universe is the elements that the model mentions.
    elements = [f"e{n}" for n in range(20) if f"@U_{n} " in model]
    for number in range(20):
        model = model.replace(f"(as @U_{number} U)", f"e{number}")
    universe = f"(declare-datatype U ({' '.join(f'({each})' for each in elements)}))"
    judge = z3.Then("qe", "smt").solver() if name == "alternation" else z3.Solver()
    judge.from_string(f"{universe} {model.strip()[1:-1]} (assert (not {formula}))")
    assert judge.check() == z3.unsat


@pytest.mark.parametrize("name", UNSATISFIABLE)
def test_a_contradiction_is_found(name):
    assert replies(f"{COMMON} (assert {UNSATISFIABLE[name]}) (check-sat)") == ["unsat"]


def test_a_formula_with_only_infinite_models_gives_a_reason():
    reasons = []
    script = """(assert (forall ((x U)) (distinct (s x) a)))
        (assert (forall ((x U) (y U)) (=> (= (s x) (s y)) (= x y)))) (check-sat)"""
    assert replies(COMMON + script, reasons=reasons, quantifier_rounds=25) == ["unknown"]
    assert "25 rounds" in reasons[0]


def test_a_deep_body_needs_no_stack():
    deep = "(s " * 3000 + "x" + ")" * 3000
    script = f"(assert (forall ((x U)) (r a {deep}))) (assert (forall ((x U)) (not (r a x))))"
    assert replies(COMMON + script + "(check-sat)") == ["unsat"]


def test_a_popped_quantifier_no_longer_binds():
    script = """(push 1) (assert (forall ((x U)) (= x a))) (check-sat) (assert (distinct a b))
        (check-sat) (pop 1) (assert (distinct a b)) (check-sat)"""
    assert replies(COMMON + script) == ["sat", "unsat", "sat"]


def test_matching_follows_the_given_pattern():
    sort = DeclareSort("U")
    p, q = Function("p", sort, BOOL), Function("q", sort, BOOL)
    x, a = Const("x", sort), Const("a", sort)
    for pattern, answer in (p(x), unsat), (q(x), unknown):
        solver = Solver(quantifier_models=False)
        assert solver.check(ForAll(x, p(x) & q(x), [pattern]), ~p(a)) is answer


@pytest.mark.parametrize("index", ["(+ (+ n y) (- y))", "(+ (+ x y) (- y))", "(+ x (* 0 y) 1)"])
@pytest.mark.parametrize("passes", [True, False])
def test_a_variable_may_cancel_within_a_trigger(index, passes):
    body = f"(! (> (f {index}) (g x)) :pattern ((g x) (f {index})))"
    script = f"""(assert (forall ((x Int) (y Int)) {body}))
    (assert (= (f n) 5)) (assert (= (g n) 1))
    (check-sat) (assert (= (f (+ n 1)) (f n) (g (- n 1)) (f (- n 1)))) (check-sat)"""
    assert replies(COMMON + script, passes=passes) == ["sat", "unsat"]


def test_a_terminating_definition_has_a_model_at_every_argument():
    x, factorial = Int("x"), Function("factorial", INT, INT)
    solver = Solver()
    solver.add(Definition(factorial(x), If(x <= 0, 1, x * factorial(x - 1))))
    assert solver.check(factorial(5) == Int("y")) is sat
    assert (solver.model()[Int("y")], solver.model()[factorial](10)) == (120, 3628800)
    assert solver.check(factorial(500) < 0) is unsat
    with pytest.raises(SortError, match="declared function"):
        Definition(x + 1, x)


def test_a_definition_can_be_denied():
    x, double = Int("x"), Function("double", INT, INT)
    solver = Solver()
    solver.add(~Definition(double(x), x + x))
    assert solver.check() is sat
    assert solver.check(ForAll(x, double(x) == 2 * x)) is unsat


def test_recursion_over_a_datatype_is_solved_for():
    script = "(assert (= (len l) 3)) (check-sat) (get-value ((len (cons 1 l))))"
    assert replies(LIST + script) == ["sat", "(((len (cons 1 l)) 4))"]


def test_mutual_and_nested_recursion_terminate():
    script = """(define-funs-rec ((even ((x Int)) Bool) (odd ((x Int)) Bool))
          ((or (<= x 0) (odd (- x 1))) (and (> x 0) (even (- x 1)))))
        (define-fun-rec ack ((m Int) (k Int)) Int
          (ite (<= m 0) (+ k 1) (ite (<= k 0) (ack (- m 1) 1) (ack (- m 1) (ack m (- k 1))))))
        (assert (even 10)) (check-sat) (get-value ((odd 7) (ack 2 3)))
        (assert (odd 8)) (check-sat)"""
    assert replies(script) == ["sat", "(((odd 7) true) ((ack 2 3) 9))", "unsat"]


def test_a_definition_without_a_solution_is_never_satisfied():
    assert replies("(define-fun-rec w ((x Int)) Int (+ (w x) 1)) (check-sat)") == ["unsat"]
    script = "(define-fun-rec w ((x Int)) Int (+ (abs (w (+ x 1))) 1)) (check-sat)"
    reasons = []
    assert replies(script, reasons=reasons, quantifier_rounds=10) == ["unknown"]
    assert "w could not be shown to terminate" in reasons[0]


@pytest.mark.parametrize(
    "language",
    ['(re.* (str.to_re "ab"))', "(re.* (str.to_re s))", "(re.+ (ite p re.allchar (str.to_re s)))"],
)
def test_a_language_can_stand_both_inside_and_outside_a_quantifier(language):
    script = f"""(declare-const s String) (declare-const t String) (declare-const p Bool)
    (assert (str.in_re t {language})) (assert (= (str.len t) 2))
    (assert (forall ((x String)) (=> (str.in_re x {language}) (distinct (str.len x) 1))))
    (check-sat) (assert (= (str.len s) 1)) (assert (str.in_re s {language})) (check-sat)"""
    assert replies(script) == ["sat", "unsat"]


@pytest.mark.parametrize(
    "three_maps",
    [
        "(distinct b c (box ((as const Map) true)))",
        "(and (set.member ((as const Map) true) maps) (= (set.card maps) 3))",
    ],
)
def test_arrays_within_other_values_do_not_differ_outside_the_universe(three_maps):
    script = f"""(declare-sort U 0) (define-sort Map () (Array U Bool))
    (declare-datatype Box ((box (content Map)))) (declare-const b Box) (declare-const c Box)
    (declare-const maps (Set Map)) (assert {three_maps}) (check-sat)
    (assert (forall ((x U) (y U)) (= x y))) (check-sat)"""
    in_general, with_one_element = replies(script)
    assert in_general == "sat" != with_one_element
