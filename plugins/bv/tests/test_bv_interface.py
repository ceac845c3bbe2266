"""What users write and read: SMT-LIB text, Python terms, and errors."""

import pytest
from scripts import replies

import tollens_bv as bv
from tollens import BOOL, Solver, SortError, sat, unknown
from tollens.plugin import Operator, Theory, TheorySpec, hookimpl


def test_python_operators_have_their_unsigned_meanings():
    x, y, solver = bv.BitVec("x", 8), bv.BitVec("y", 8), Solver()
    solver.add(x == 200, y == -253 % 256)
    assert solver.check() is sat
    model = solver.model()
    terms = [x + 100, 1 - x, x * y, x // y, x % y, x << y, x >> y, x & y, x | y, x ^ -1, ~y, -y]
    assert [model[term] for term in terms] == [44, 57, 88, 66, 2, 64, 25, 0, 203, 55, 252, 253]
    assert [model[term] for term in (x > y, bv.SignedGreater(x, y))] == [True, False]
    assert bv.to_signed(model[bv.SignedDiv(x, y)], 8) == -18
    assert model[bv.Concat(bv.Extract(7, 4, x), bv.RotateLeft(4, y))] == 0xC30


def test_every_public_name_exists():
    assert all(callable(getattr(bv, name)) for name in bv.__all__)


@pytest.mark.parametrize(
    "build",
    [
        lambda x: x + 256,
        lambda x: x + -129,
        lambda x: x + bv.BitVec("y", 9),
        lambda x: bv.Concat(x, 1),
        lambda x: bv.Extract(8, 0, x),
        lambda x: bv.ZeroExtend(-1, x),
        lambda x: bv.BitVecVal(256, 8),
        lambda x: bv.BitVec("y", 0),
    ],
)
def test_what_does_not_fit_is_a_sort_error(build):
    with pytest.raises(SortError):
        build(bv.BitVec("x", 8))


def test_literals_are_read_in_each_form_and_printed():
    script = """(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 3))
    (assert (= x #xA5 #b10100101 (_ bv165 8) (_ bv421 8))) (assert (= y ((_ extract 2 0) x)))
    (check-sat) (get-value (x y))"""
    answer, values = replies(script)
    assert (answer, "".join(values.split())) == ("sat", "((x#xa5)(y#b101))")


def test_a_literal_may_have_thousands_of_digits():
    script = f"(assert (= (_ bv1{'0' * 6000} 20000) #x{10**6000:05000x})) (check-sat)"
    assert replies(script) == ["sat"]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("(declare-const y (_ BitVec 0))", "from 1 to 1048576 bits"),
        ("(declare-const y (_ BitVec 99999999999999999999))", "from 1 to 1048576 bits"),
        ("(assert (= x (_ bv1 99999999999)))", "from 1 to 1048576 bits"),
        ("(assert (= x ((_ repeat 99999999999) x)))", "from 1 to 1048576 bits"),
        ("(assert (= x ((_ repeat 0) x)))", "from 1 to 1048576 bits"),
        ("(assert (= x ((_ extract 8 1) x)))", "at most 7"),
        ("(assert (= x ((_ extract 0 7) x)))", "the higher one first"),
        ("(assert (= x ((_ extract a b) x)))", "numerals"),
        ("(assert (= x (_ bv1 8 8)))", "(_ bvN width)"),
        ("(assert (= x (bvadd x #b1)))", "(_ BitVec 8) (_ BitVec 1)"),
    ],
)
def test_bad_input_is_told_its_cause(command, cause):
    (error,) = replies(f"(declare-const x (_ BitVec 8)) {command}")
    assert error.startswith("(error") and cause in error


def test_a_time_limit_ends_the_building_of_a_huge_circuit():
    x, y = bv.BitVec("x", 5000), bv.BitVec("y", 5000)
    solver = Solver(timeout=0.1, bv_abstraction=0, passes=False)
    solver.add(x * y == x // y)
    assert (solver.check(), solver.reason_unknown) == (unknown, "timeout")


def test_another_theory_may_introduce_terms_that_are_not_rewritten():
    x, y = bv.BitVec("x", 4), bv.BitVec("y", 4)
    below = Operator("below", (x.sort, x.sort, BOOL), theory="raw", evaluate=lambda t, a, b: a < b)

    class Raw(Theory):
        def register(self, term):
            if term.op is below:
                a, b = term.args
                meaning = -(a - b) + a > ~(~a & ~a)
                self.context.introduce(meaning)
                literals = self.context.literal(term), self.context.literal(meaning)
                self.context.lemma([literals[0], -literals[1]])
                self.context.lemma([-literals[0], literals[1]])

    class Plugin:
        @hookimpl
        def tollens_theories(self):
            yield TheorySpec("raw", Raw, extends="bv")

    solver = Solver(plugins=[Plugin()])
    solver.add(below(x, y))
    assert len(list(solver.models(x, y))) == 16 * 15 // 2
