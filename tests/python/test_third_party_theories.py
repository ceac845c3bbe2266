"""The template and the tutorial's theory, built and installed as a user would."""

import json
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from command import seeing
from wheels import build

from tollens import ForAll, Function, Implies, Solver, TollensError, prove, sat, unsat
from tollens_lia import INT

ORDERS = Path(__file__).parents[2] / "docs/examples/tollens-orders"
SCRIPTS = Path(sysconfig.get_path("scripts"))


@pytest.fixture
def run(tmp_path):
    """Runs a command that sees what has been installed into the folder `site`."""

    def run(*command):
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=seeing(tmp_path / "site"),
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def install(folder):
    wheel = build(folder, folder.parent / "wheels", "--wheel")
    shutil.unpack_archive(wheel, folder.parent / "site", "zip")


def test_the_template_installs_is_listed_and_passes_its_own_tests(run, tmp_path):
    run(SCRIPTS / "tollens-kit", "new", "parity")
    install(tmp_path / "tollens-parity")
    listed = json.loads(run(SCRIPTS / "tollens", "--list-plugins", "--json"))
    assert {"name": "parity", "distribution": "tollens-parity"}.items() <= next(
        each for each in listed if each["name"] == "parity"
    ).items()
    assert "10 passed" in run(sys.executable, "-m", "pytest", "tollens-parity")


def test_the_tutorial_installs_conforms_and_combines_with_euf_and_lia(run, tmp_path):
    install(shutil.copytree(ORDERS, tmp_path / ORDERS.name))
    for flags in [], ["--check-theories"]:
        assert run(SCRIPTS / "tollens", *flags, ORDERS / "clocks.smt2").split() == ["sat", "unsat"]
    assert "6 passed" in run(sys.executable, "-m", "pytest", ORDERS.name)


def test_a_theory_can_be_handed_to_one_solver_and_no_other():
    orders = runpy.run_path(ORDERS / "tollens_orders.py")
    a, b, c = map(orders["Event"], "abc")
    clock = Function("clock", orders["EVENT"], INT)
    solver = Solver(plugins=[orders["ORDERS"]])
    solver.add(a <= b, b <= c, clock(a) < clock(b))
    assert solver.check() is sat
    assert solver.model()[a] < solver.model()[b]
    assert solver.check(c <= a) is unsat
    assert not prove(Implies(~(a <= b), b <= a), plugins=[orders["ORDERS"]])
    with pytest.raises(TollensError, match="needs the theory orders"):
        Solver().add(a <= b)


def test_the_solvers_that_check_quantifiers_have_such_a_theory_too():
    orders = runpy.run_path(ORDERS / "tollens_orders.py")
    a, b = map(orders["Event"], "ab")
    assert Solver(plugins=[orders["ORDERS"]]).check(ForAll(b, (a <= b) | (a != b))) is sat
