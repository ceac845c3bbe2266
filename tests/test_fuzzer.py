"""A seeded slice of the fuzzer, and proof that its judge can fail."""

import signal
from pathlib import Path

import judge
import oracles
import pytest
from fuzz import trial
from grammar import LOGICS
from sexpr import parse, script_text
from shrink import shrink

EXAMPLES = sorted(Path(__file__).parent.glob("problems/examples/[acel]*.smt2"))


@pytest.mark.parametrize("source", [*LOGICS, *EXAMPLES], ids=lambda each: Path(each).name)
def test_the_fuzzer_finds_nothing(source):
    for number in range(5 if source in LOGICS else 2):
        outcome, commands = trial(source if source in LOGICS else str(source), number, timeout=1)
        assert outcome.fault is None, script_text(commands)


SCRIPT = parse("(declare-const p Bool) (assert (or p (and p true))) (assert true) (check-sat)")


@pytest.mark.parametrize(
    ("script", "lies", "fault"),
    [
        (SCRIPT, ["unsat", "", ""], "wrong answer"),
        (SCRIPT, ["sat", "((p false))", ""], "wrong model"),
        (parse("(assert true) (assert false) (check-sat)"), ["unsat", "", "(a!0)"], "wrong core"),
    ],
)
def test_the_judge_catches_a_lie(monkeypatch, script, lies, fault):
    monkeypatch.setattr(judge, "replies", lambda *_, **__: lies)
    assert judge.judge(script, {}, cores=True).fault.startswith(fault)


def test_shrinking_keeps_only_what_matters():
    shrunk = shrink(SCRIPT, lambda commands: "(and " in script_text(commands))
    assert shrunk == parse("(assert (and p true)) (check-sat)")


@pytest.mark.parametrize("mishap", [signal.SIGKILL, signal.SIGALRM])
def test_an_oracle_that_dies_is_replaced(mishap):
    assert oracles.ask("z3", "(check-sat)", 10_000) == ["sat"]
    oracles._process.send_signal(mishap)
    oracles._process.wait()
    assert oracles.ask("z3", "(check-sat)", 10_000) is None
    assert oracles.ask("z3", "(check-sat)", 10_000) == ["sat"]
