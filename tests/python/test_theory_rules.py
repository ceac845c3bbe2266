"""What the core says to a theory that breaks a rule, or is built for another interface."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
from pluggy import PluginValidationError

from tollens import BOOL, Bool, Function, Implies, PluginError, Solver, TollensError, sat, unsat
from tollens.plugin import INTERFACE_VERSION, Operator, Theory, TheorySpec, Verdict, hookimpl
from tollens_lia import INT, Ints

p, q = Bool("p"), Bool("q")
SAME = Operator("same", (BOOL, BOOL), theory="echo", evaluate=lambda term, value: value)
ODD = Operator("odd", (INT, BOOL), theory="echo", evaluate=lambda term, value: value % 2 == 1)


class Echo(Theory):
    """Sound: `same(p)` follows p, for reasons that it gives lazily."""

    def register(self, term):
        self.atom, self.source = self.context.literal(term), self.context.literal(term.args[0])
        self.context.watch(self.source)

    def propagate(self, literals):
        for literal in literals:
            self.context.imply_lazily(self.atom if literal == self.source else -self.atom, literal)

    def explain(self, literal, token):
        return [token]


def check(theory, **options):
    solver = Solver(plugins=[TheorySpec("echo", theory)], **options)
    solver.add(SAME(p) | q)
    return solver.check(p)


def test_a_sound_theory_has_its_claims_tested_and_passes():
    solver = Solver(plugins=[TheorySpec("echo", Echo)], check_theories=True)
    solver.add(SAME(p) | q)
    assert (solver.check(p), solver.check(~p, ~q)) == (sat, unsat)
    assert solver.statistics()["check.claims_tested"] == 2


@pytest.mark.parametrize(
    ("methods", "rule"),
    [
        ({"explain": lambda self, literal, token: []}, "explain: an inference must be valid"),
        ({"explain": lambda self, literal, token: [-token]}, "explain: every reason must be true"),
        ({"explain": lambda self, literal, token: [literal]}, "explain: a reason must be older"),
        ({"push": lambda self: self.context.conflict([])}, "conflict: push must not assign"),
        ({"propagate": lambda self, _: self.context.lemma([p])}, "lemma: a literal must be an int"),
        ({"propagate": lambda self, _: self.context.lemma([self.atom])}, "lemma: a lemma must be"),
        ({"propagate": lambda self, _: self.context.add(q)}, "add: a lemma must be valid"),
        ({"propagate": lambda self, _: self.context.imply(self.atom, [])}, "imply: an inference"),
        ({"propagate": lambda self, new: self.context.conflict(new)}, "conflict: an inference"),
        ({"propagate": lambda self, _: self.context.on_undo(None)}, "on_undo: an undo action"),
    ],
)
def test_check_theories_names_the_plugin_and_the_rule(methods, rule):
    with pytest.raises(PluginError, match=f"plugin echo broke a rule in {rule}"):
        check(type("Broken", (Echo,), methods), check_theories=True)


def test_a_claim_about_a_private_literal_is_tested_through_its_meaning():
    class Private(Echo):
        def register(self, term):
            self.own = self.context.new_literal()
            super().register(term)

        def propagate(self, literals):
            self.context.lemma([-self.own, self.context.literal(q)])

        def meaning(self, variable):
            return ~p if variable == self.own else None

    with pytest.raises(PluginError, match="a lemma must be valid"):
        check(Private, check_theories=True)


def test_a_reason_that_holds_for_good_may_be_left_out():
    terse = type("Terse", (Echo,), {"explain": lambda self, literal, token: []})
    solver = Solver(plugins=[TheorySpec("echo", terse)], check_theories=True, passes=False)
    solver.add(SAME(p) | q, p)
    assert solver.check() is sat


@pytest.mark.parametrize("method", ["__init__", "register", "propagate", "final_check", "push"])
@pytest.mark.parametrize("checking", [False, True])
def test_an_exception_is_reported_with_the_plugins_name(method, checking):
    with pytest.raises(PluginError, match="plugin echo: ZeroDivisionError"):
        check(type("Broken", (Echo,), {method: lambda *args: 1 / 0}), check_theories=checking)


def test_a_theory_on_another_theorys_sort_combines_without_an_arrangement():
    class Odd(Theory):
        def register(self, term):
            if term.op is ODD:
                self.context.add(term == (term.args[0] % 2 == 1))

        def final_check(self):
            return Verdict.CONSISTENT

    (x, y, z), f = Ints("x y z"), Function("f", INT, INT)
    solver = Solver(plugins=[TheorySpec("echo", Odd, needs=("lia",))], check_theories=True)
    solver.add(ODD(x), ODD(y), ~ODD(f(z)), (each >= 0 for each in (x, y)), x <= 1, y <= 1)
    assert solver.check() is sat
    assert solver.check(Implies(x == y, f(z) == x)) is unsat


@pytest.mark.parametrize(("offset", "advice"), [(1, "upgrade tollens"), (-1, "upgrade the plugin")])
def test_a_plugin_for_another_interface_is_told_so(offset, advice):
    version = INTERFACE_VERSION + offset
    with pytest.raises(PluginError, match=f"built for version {version} of the plugin.*{advice}"):
        Solver(plugins=[SimpleNamespace(TOLLENS_INTERFACE=version)])


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("TOLLENS_INTERFACE = 99", "built for version 99 of the plugin interface"),
        ("from tollens.plugin import Novelty", "built for a plugin interface other than"),
    ],
)
def test_an_installed_plugin_for_another_interface_is_left_out(tmp_path, source, message):
    (tmp_path / "later.py").write_text(source)
    (record := tmp_path / "later-1.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: later\nVersion: 1\n")
    (record / "entry_points.txt").write_text("[tollens]\nlater = later\n")
    command = [sys.executable, "-m", "tollens"]
    done = subprocess.run(
        command, cwd=tmp_path, input="(check-sat)", capture_output=True, text=True
    )
    assert done.stdout == "sat\n"
    assert "the plugin later" in done.stderr
    assert message in done.stderr


def test_a_misspelt_hook_is_not_ignored():
    with pytest.raises(PluginValidationError, match="tollens_theorys"):
        Solver(plugins=[SimpleNamespace(tollens_theorys=hookimpl(lambda: ()))])


def test_something_that_is_no_plugin_is_refused():
    with pytest.raises(TollensError, match="Echo offers nothing: give a TheorySpec"):
        Solver(plugins=[Echo])
