"""Each technique does the work that it is there for, as the statistics show."""

from functools import reduce

import pytest

from tollens import Bool, If, Implies, Not, Solver, sat, unsat
from tollens_bv import BitVec, BitVecVal, Concat, Extract, ZeroExtend

X, Y, Z = (BitVec(name, 64) for name in "xyz")


def solved(*assertions, **options):
    solver = Solver(**options)
    solver.add(*assertions)
    return solver.check(), solver.statistics()


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (X * (Y + Z), Z * X + X * Y),
        ((X * Y) * Z, X * (Y * Z)),
        ((X + Y) * (X - Y), X * X - Y * Y),
        ((X << 3) * Y, (X * Y) * 8),
        ((X << Y) * Z, (Z * X) << Y),
        (X // Y * Y + X % Y, X),
        (If(X < Y, Z + 1, Z) - Z, If(X < Y, BitVecVal(1, 64), 0)),
        (~X * Y + Y, -(X * Y)),
        (Extract(63, 0, ZeroExtend(64, X) * ZeroExtend(64, Y)), Y * X),
        (Concat(Extract(63, 8, X), Extract(7, 0, X)), (X & 0xFF) | (X >> 8 << 8)),
    ],
    ids=str,
)
def test_an_identity_needs_no_circuit(left, right):
    answer, figures = solved(left != right)
    assert answer is unsat
    assert "bv.gates" not in figures


def test_a_linear_equation_is_solved_for_a_constant():
    answer, figures = solved(3 * X + 5 == 7 * Y, 3 * X - 7 * Y != -5)
    assert answer is unsat
    assert "bv.gates" not in figures


def test_guarded_equations_become_a_definition():
    p = Bool("p")
    cases = Implies(p, X == Y * Z), Implies(Not(p), X == Y // Z)
    answer, figures = solved(*cases, If(p, Y * Z, Y // Z) != X)
    assert answer is unsat
    assert "bv.gates" not in figures


def test_a_definition_keeps_what_else_its_assertions_say():
    p = Bool("p")
    assertions = If(p, X == Y, Z < Y), Implies(Not(p), X == Y + 1), X != Y, Z > Y
    assert solved(*assertions)[0] is unsat


def test_an_unconstrained_term_goes_and_comes_back_when_it_is_constrained():
    solver = Solver()
    solver.add((X * Y) // Z == 12345)
    assert solver.check() is sat
    assert solver.statistics()["bv.unconstrained"] > 0
    solver.add(Z == 0)
    assert solver.check() is unsat


def test_few_inputs_are_decided_by_a_truth_table():
    a, b = BitVec("a", 9), BitVec("b", 9)
    answer, figures = solved(a % b % (b + 1) != a % b, b != 0, b != 511)
    assert (answer, figures["bv.truth_tables"], figures["conflicts"]) == (unsat, 1, 0)
    answer, figures = solved(ZeroExtend(9, a) * ZeroExtend(9, b) == 509 * 503, a < b)
    assert (answer, figures["bv.truth_tables"]) == (sat, 1)


def test_local_search_finds_a_model_without_a_circuit():
    a, b, c = (BitVec(name, 512) for name in "abc")
    answer, figures = solved(a * b > c, c > a + b, a > 5, b > a)
    assert answer is sat
    assert figures["bv.local_moves"] > 0
    assert "bv.gates" not in figures


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b, c: Implies(b != 0, a % b < b),
        lambda a, b, c: Implies((a <= b) & (b <= a), a * c == c * b),
        lambda a, b, c: Implies(a & 1 == 0, a * b != 1),
    ],
)
def test_a_wide_operation_stays_abstract_where_its_laws_suffice(claim):
    answer, figures = solved(Not(claim(*(BitVec(name, 256) for name in "abc"))))
    assert (answer, figures["bv.abstracted"] > 0, figures["bv.made_exact"]) == (unsat, True, 0)


def test_a_later_check_blasts_only_what_is_new():
    solver = Solver(bv_abstraction=0, passes=False)
    solver.add(X * Y > Z)
    assert solver.check() is sat
    first = solver.statistics()["bv.clauses"]
    solver.add(X * Y < 1000)
    assert solver.check() is sat
    assert 0 < solver.statistics()["bv.clauses"] - first < first / 20


def test_the_circuits_of_popped_scopes_do_not_pile_up():
    solver, work = Solver(), [0]
    solver.add(X > Y)
    for step in range(1, 401):
        with solver.scope():
            solver.add(X + step * 0x1234567 < Z)
            assert solver.check() is sat
        if step % 200 == 0:
            work.append(solver.statistics()["propagations"])
    assert work[2] - work[1] < 2 * work[1]


def test_equality_is_transitive_word_by_word():
    x, y, z = ([BitVec(f"{name}{n}", 64) for n in range(21)] for name in "xyz")
    detours = [[(x[n] == via[n]) & (via[n] == x[n + 1]) for via in (y, z)] for n in range(20)]
    answer, figures = solved(*(one | other for one, other in detours), x[0] != x[20])
    assert answer is unsat
    assert figures["bv.triangles"] > 0 and figures["conflicts"] < 2000


def test_a_bound_narrows_a_constant():
    answer, figures = solved(X < 200, Y <= 255, X * Y == 251 * 241)
    assert (answer, figures["bv.truth_tables"]) == (unsat, 1)


def test_a_very_deep_term_is_solved():
    x, y = BitVec("x", 2), BitVec("y", 2)
    deep = reduce(lambda term, step: term + x if step % 2 else term ^ y, range(20_000), x)
    assert solved(deep != deep + 1, deep == 0, bv_truth_table=False)[0] is sat
