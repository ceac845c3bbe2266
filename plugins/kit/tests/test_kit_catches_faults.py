"""The suite can fail: each fault is planted in the template's theory, and must be caught."""

import itertools
import sys
from importlib import import_module

import pytest

from tollens import InputError, Solver, run_smtlib
from tollens_kit import Conformance, Failure
from tollens_kit.command import write_theory

ANSWERS = "test_answers_agree_with_brute_force"
MODELS = "test_models_satisfy_the_evaluators"
INFERENCES = "test_conflicts_explanations_and_lemmas_are_valid"
SCOPES = "test_pop_restores_the_state"
REWRITES = "test_rewrites_keep_the_meaning"
COMBINATION = "test_it_combines_with_the_other_theories"

BAD_EXPLANATION = "theory", "self.context.conflict(reasons)", "self.context.conflict([literal])"
FORGOTTEN_UNDO = "theory", "self.context.on_undo(lambda: self.links.pop(root))", ""
WRONG_VALUE = "theory", "return self.find(term).parity", "return 0"
MISSED_CONFLICT = "theory", "elif parity:", "elif parity and literal > 0:"
BAD_LEMMA = "theory", "self.context.watch(literal)", "self.context.lemma([literal])"
BAD_REWRITE = "signature", 'spelling="~",', "rewrite=lambda term: term.args[0],"
CRASH = "theory", "elif parity:", "elif parity and 1 / 0:"
BAD_ARRANGEMENT = (
    "theory",
    "    def find(",
    "    def arrangement(self, terms): return [term.id for term in terms]\n    def find(",
)

_serial = itertools.count()


@pytest.fixture
def suite_with(tmp_path, monkeypatch):
    def plant(module, old, new):
        name = f"planted{next(_serial)}"
        source = write_theory(name, tmp_path) / "src"
        path = source / f"tollens_{name}" / f"{module}.py"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        monkeypatch.setattr(sys, "path", [str(source), *sys.path])
        (spec,) = import_module(f"tollens_{name}.plugin").tollens_theories()
        return type("Suite", (Conformance,), {"theory": spec})()

    return plant


@pytest.mark.parametrize(
    ("fault", "test", "message"),
    [
        (BAD_EXPLANATION, INFERENCES, "broke a rule in conflict: an inference must be valid"),
        (BAD_EXPLANATION, ANSWERS, "a wrong unsat"),
        (FORGOTTEN_UNDO, SCOPES, "is not true|must be true|a wrong unsat|evaluators reject"),
        (WRONG_VALUE, MODELS, "broke a rule in value"),
        (MISSED_CONFLICT, MODELS, "a model that the evaluators reject"),
        (BAD_LEMMA, INFERENCES, "broke a rule in lemma: a lemma must be valid"),
        (BAD_REWRITE, REWRITES, "a rewrite that changes the meaning"),
        (CRASH, ANSWERS, r"plugin planted\d+: ZeroDivisionError"),
        (BAD_ARRANGEMENT, COMBINATION, "evaluators reject|without a new lemma"),
    ],
)
def test_a_planted_fault_is_caught_and_shrunk(suite_with, fault, test, message):
    with pytest.raises(Failure, match=message) as caught:
        getattr(suite_with(*fault), test)()
    commands = [line for line in caught.value.script.splitlines() if "declare-" not in line]
    assert len(commands) <= 12, caught.value


def test_the_script_shows_the_fault_and_a_sound_theory_passes_it(suite_with):
    faulty = suite_with(*BAD_EXPLANATION)
    with pytest.raises(Failure) as caught:
        getattr(faulty, INFERENCES)()
    script = caught.value.script
    with pytest.raises(InputError, match="an inference must be valid"):
        run_smtlib(script, plugins=[faulty.theory])
    sound = suite_with("theory", "", "").theory
    for old, new in (
        (faulty.theory.name, sound.name),
        (faulty.theory.name.title(), sound.name.title()),
    ):
        script = script.replace(old, new)
    assert set(run_smtlib(script, plugins=[sound])) <= {"sat", "unsat"}


def test_a_core_that_is_too_small_is_caught(suite_with, monkeypatch):
    monkeypatch.setattr(Solver, "unsat_core", lambda solver: [])
    with pytest.raises(Failure, match="a wrong unsat"):
        getattr(suite_with("theory", "", ""), ANSWERS)()


def test_a_theory_that_always_gives_up_does_not_pass(suite_with):
    lazy = "    def final_check(self): return self.context.unknown('no idea')\n    def find("
    suite = suite_with("theory", "    def find(", lazy)
    with pytest.raises(AssertionError, match=r"too few to judge.*no idea"):
        getattr(suite, MODELS)()


def test_a_theory_that_is_not_installed_is_named():
    with pytest.raises(AssertionError, match="the theory absent is not installed"):
        getattr(type("Suite", (Conformance,), {"theory": "absent"})(), ANSWERS)()
