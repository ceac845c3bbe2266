"""pySMT's generic SMT-LIB solver, unchanged, talks to `tollens` over a pipe."""

import os
import sysconfig
from fractions import Fraction
from pathlib import Path

import pytest
from manual import samples

os.environ["PYSMT_CYTHON"] = "False"  # or importing it compiles its parser, where Cython is at hand

from pysmt import logics
from pysmt import shortcuts as smt
from pysmt.typing import INT, REAL, ArrayType, BVType, FunctionType

LOGICS = [logics.QF_UFLIA, logics.QF_LRA, logics.QF_BV, logics.QF_AUFLIA]


@pytest.fixture(autouse=True)
def registered():
    command = [str(Path(sysconfig.get_path("scripts"), "tollens"))]
    environment = smt.reset_env()
    environment.enable_infix_notation = True
    environment.factory.add_generic_solver("tollens", command, LOGICS)


def test_push_pop_and_integer_values():
    x, y = smt.Symbol("x", INT), smt.Symbol("y", INT)
    with smt.Solver("tollens", logic=logics.QF_UFLIA) as solver:
        solver.add_assertion(smt.And((x + y).Equals(-10), x > y))
        assert solver.solve()
        solver.push()
        solver.add_assertion(y > smt.Symbol("z", INT))
        solver.add_assertion(smt.Symbol("z", INT) > 0)
        assert not solver.solve()
        solver.pop()
        solver.add_assertion(y > -7)
        solver.add_assertion(smt.Symbol("z", INT).Equals(x))  # declared again, after its pop
        assert solver.solve()
        assert [solver.get_py_value(each) for each in (x, y, x * 2)] == [-4, -6, -8]


def test_real_values_come_back_as_fractions():
    x = smt.Symbol("x", REAL)
    with smt.Solver("tollens", logic=logics.QF_LRA) as solver:
        solver.add_assertion((x * smt.Real(3)).Equals(smt.Real(-1)))
        assert solver.solve()
        assert solver.get_model().get_py_value(x) == Fraction(-1, 3)


def test_bit_vector_values():
    x = smt.Symbol("x", BVType(8))
    with smt.Solver("tollens", logic=logics.QF_BV) as solver:
        solver.add_assertion((x * 3).Equals(1))
        assert solver.solve()
        assert solver.get_py_value(x) == 171


def test_validity_with_functions_and_arrays():
    i, j = smt.Symbol("i", INT), smt.Symbol("j", INT)
    f, a = smt.Symbol("f", FunctionType(INT, [INT])), smt.Symbol("a", ArrayType(INT, INT))
    claim = f(a.Store(i, j).Select(j)).Equals(f(i))
    with smt.Solver("tollens", logic=logics.QF_AUFLIA, random_seed=1) as solver:
        assert solver.is_valid(smt.And(i <= j, j <= i).Implies(claim))
        assert not solver.is_valid(claim)


def test_the_documented_example_runs(monkeypatch, capsys):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    smt.reset_env().enable_infix_notation = True
    exec(samples("docs/clients.md", "python")[0], {})
    assert capsys.readouterr().out == "False\nTrue 3\n"
