"""Judging one script: its answers, its last model and its last core, against z3 and cvc5."""

import re
from contextlib import nullcontext
from typing import NamedTuple

from oracles import ask
from scripts import ANSWERS, replies
from sexpr import parse, script_text, show

_QUICK, _PATIENT = 100, 2000  # milliseconds for each of an oracle's checks
_PINNABLE = ("Bool", "Int", "Real", "String", "(_ BitVec")


class Outcome(NamedTuple):
    answers: list[str]
    fault: str | None = None
    """Its kind, a colon, and the details."""
    unconfirmed: int = 0
    """How many of the answers sat and unsat no oracle could judge in time."""


def _doubts(commands, answers):
    """The checks on which no oracle agrees, and those of them on which one says otherwise."""
    text = script_text(commands)
    oracles = ["cvc5"] if "(Set " in text else ["z3", "cvc5"]
    if "(declare-sort" in text and re.search("forall|exists", text):
        oracles.reverse()  # z3 is slow to find a finite universe
    doubted, against = {at for at, answer in enumerate(answers) if answer != "unknown"}, set()
    for milliseconds in _QUICK, _PATIENT:
        for oracle in oracles:
            theirs = doubted and ask(oracle, text, milliseconds)
            for at, answer in enumerate((theirs or [])[: len(answers)]):
                if answer == answers[at]:
                    doubted.discard(at)
                elif answer != "unknown":
                    against.add(at)
        if not doubted & against and all(answers[at] == "sat" for at in doubted):
            break  # Tollens has checked its model, so only unsat is worth the wait
    return doubted, doubted & against


def _is_refuted(commands, answer):
    return bool(_doubts([*commands, ["check-sat"]], [answer])[1])


def _in_force(commands):
    scopes = [[]]
    for command in commands:
        if command[0] in ("push", "pop"):
            for _ in range(int(command[1]) if command[1:] else 1):
                scopes.append([]) if command[0] == "push" else scopes.pop()
        elif not command[0].startswith("check-sat"):
            scopes[-1].append(command)
    return [command for scope in scopes for command in scope]


def _named(commands):
    return [
        ["assert", ["!", command[1], ":named", f"a!{at}"]] if command[0] == "assert" else command
        for at, command in enumerate(commands)
    ]


def judge(commands, options, cores, watch=nullcontext):
    """With `cores`, every assertion is named. Tollens runs within the context `watch()`."""
    ours = _named(commands) if cores else commands
    live = _in_force(ours)
    constants = [c[1] for c in live if c[0] == "declare-const" and show(c[2]).startswith(_PINNABLE)]
    queries = f"(get-value (true {' '.join(constants)})) (get-unsat-core)"
    setting = f"(set-option :produce-unsat-cores {str(cores).lower()})"
    reasons = []
    with watch():
        *answers, values, core = replies(
            setting + script_text(ours) + queries, dialogue=True, reasons=reasons, **options
        )
    answers = [reply for reply in answers if reply != "unsupported"]
    if errors := [reply for reply in answers if reply not in ANSWERS]:
        is_valid = any(ask(each, script_text(commands), _QUICK) for each in ("z3", "cvc5"))
        declined = "strategy" in errors[0] and "a bug" not in errors[0]
        return Outcome([], f"error: {errors[0]}" if is_valid and not declined else None)
    if bugs := [reason for reason in reasons if "a bug" in reason]:
        return Outcome(answers, f"bug: {bugs[0]}")
    doubted, wrong = _doubts(commands, answers)
    if wrong:
        return Outcome(answers, f"wrong answer: check {min(wrong) + 1} gave {answers[min(wrong)]}")
    if commands[-1] == ["check-sat"] and answers[-1] == "sat" and "root-obj" not in values:
        pins = [["assert", ["=", *pair]] for pair in parse(values)[0]]
        if _is_refuted([*live, *pins], "sat"):
            return Outcome(answers, f"wrong model: {values}")
    if commands[-1] == ["check-sat"] and answers[-1] == "unsat" and cores:
        kept = [each for each in live if each[0] != "assert" or each[1][3] in parse(core)[0]]
        if _is_refuted(kept, "unsat"):
            return Outcome(answers, f"wrong core: {core}")
    return Outcome(answers, unconfirmed=len(doubted))
