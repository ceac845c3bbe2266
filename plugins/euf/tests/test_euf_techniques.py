import random
from itertools import product

import pytest
from scripts import agree_with_z3, replies, z3_answers

from tollens import And, Const, DeclareSort, Distinct, Function, Not, Or, Solver, sat, unsat

U = DeclareSort("U")


def constants(prefix, count):
    return [Const(f"{prefix}{index}", U) for index in range(count)]


def diamonds(count):
    x, y, z = (constants(name, count + 1) for name in "xyz")
    steps = [Or(*(And(x[i] == way[i], way[i] == x[i + 1]) for way in (y, z))) for i in range(count)]
    return [*steps, x[0] != x[count]]


def test_transitivity_lemmas_refute_diamonds_in_few_conflicts():
    solver = Solver(passes=False, timeout=60)
    solver.add(*diamonds(60))
    assert solver.check() is unsat
    assert solver.statistics()["conflicts"] < 20_000


def test_common_equalities_refute_diamonds_without_a_search():
    solver = Solver()
    solver.add(*diamonds(60))
    assert solver.check() is unsat
    assert solver.statistics()["decisions"] == 0


@pytest.mark.parametrize("negated", [False, True])
def test_a_wide_distinct_stays_linear(negated):
    solver, terms = Solver(), constants("c", 1000)
    solver.add(Not(Distinct(terms)) if negated else Distinct(terms))
    assert solver.check() is sat
    assert (len({solver.model()[term] for term in terms}) < 1000) == negated
    assert solver.statistics()["variables"] < 5000


def test_equalities_and_disequalities_propagate_without_decisions():
    a, b, c, d = constants("c", 4)
    f, solver = Function("f", U, U), Solver(passes=False)
    solver.add(a == b, b != c, Or(a == c, f(a) != f(b), d == a), Or(d == c, f(d) != f(b)))
    assert solver.check() is unsat
    assert solver.statistics()["decisions"] == 0


def test_a_conflict_names_only_the_equalities_that_it_needs():
    x, f = constants("x", 8), Function("f", U, U)
    needed = [x[0] == x[1], x[1] == x[2], f(x[0]) != f(x[2])]
    solver = Solver()
    assert solver.check(x[3] == x[0], x[4] == x[3], f(x[5]) == f(x[0]), *needed) is unsat
    assert set(solver.unsat_core()) == set(needed)


def finite_model_problem(rng):
    """Random equations over a table, stated for all elements alike, and at times not quite."""
    size = rng.randint(3, 4)
    domain = [f"e{index}" for index in range(size)]

    def term(depth):
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(["{0}", "{1}", "k"])
        return f"(op {term(depth - 1)} {term(depth - 1)})"

    laws = [f"({rng.choice(['=', '=', 'distinct'])} {term(2)} {term(2)})" for _ in range(4)]
    lines = ["(declare-sort U 0) (declare-fun op (U U) U) (declare-const k U)"]
    lines += [f"(declare-const {element} U)" for element in domain]
    lines.append(f"(assert (distinct {' '.join(domain)}))")
    for cell in ["k", *(f"(op {x} {y})" for x, y in product(domain, repeat=2))]:
        lines.append(f"(assert (or {' '.join(f'(= {cell} {each})' for each in domain)}))")
    for pair in product(domain, repeat=2):
        lines.append(
            f"(assert (and (or {laws[0]} {laws[1]}) (or {laws[2]} {laws[3]})))".format(*pair)
        )
    if rng.random() < 0.3:
        lines.append(f"(assert (distinct k e0 (op e0 e{rng.randrange(size)})))")
    return "\n".join([*lines, "(check-sat)", f"(assert (= k {domain[-1]}))", "(check-sat)"])


def test_symmetry_breaking_keeps_the_answer_even_when_the_problem_grows():
    scripts = [finite_model_problem(random.Random(seed)) for seed in range(40)]
    assert {answer for script in scripts for answer in agree_with_z3(script)} == {"sat", "unsat"}
    broken = [replies(script + "(get-info :all-statistics)")[-1] for script in scripts]
    assert sum("symmetry-clauses" in figures for figures in broken) > 15


def test_symmetry_breaking_refutes_a_pigeonhole_at_once():
    holes, pigeons, solver = constants("hole", 14), constants("pigeon", 15), Solver(timeout=60)
    solver.add(Distinct(pigeons), *(Or(pigeon == hole for hole in holes) for pigeon in pigeons))
    assert solver.check() is unsat
    assert solver.statistics()["conflicts"] < 100


def test_a_printed_model_satisfies_the_problem_for_z3():
    problem = """(assert (distinct a (f a true) (f (f a true) false) (f a false)))
        (assert (and (p a) (not (p (f a (p a))))))"""
    declarations = "(declare-const a U) (declare-fun f (U Bool) U) (declare-fun p (U) Bool)"
    answer, model = replies(f"(declare-sort U 0) {declarations} {problem} (check-sat) (get-model)")
    elements = " ".join(f"(@U_{number})" for number in range(8))
    world = f"(declare-datatype U ({elements})) {model[1:-1]}"
    assert [answer, *z3_answers(f"{world} {problem} (check-sat)")] == ["sat", "sat"]


def test_different_results_imply_different_arguments():
    a, b, c, d = constants("c", 4)
    h, solver = Function("h", U, U), Solver(passes=False)
    solver.add(b == c, h(a) != h(c), Or(a == b, a == d), Or(a == b, a != d))
    assert solver.check() is unsat
    assert solver.statistics()["decisions"] == 0


def test_a_distinct_propagates_through_the_values_that_its_arguments_take():
    values, f, solver = constants("v", 6), Function("f", U, U), Solver(passes=False)
    solver.add(Distinct(values), Distinct(map(f, values)))
    for count, value in enumerate(values):
        solver.add(Or(f(value) == each for each in values[: count + 1]))
    assert solver.check() is sat
    assert solver.statistics()["decisions"] == 0
