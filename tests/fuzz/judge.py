"""Judging one script: its answers, its last model and its last core, against z3 and cvc5."""

from typing import NamedTuple

import cvc5
import z3
from scripts import ANSWERS, replies
from sexpr import parse, script_text, show

ORACLE_MILLISECONDS = 2000
_PINNABLE = ("Bool", "Int", "Real", "String", "(_ BitVec")


class Outcome(NamedTuple):
    answers: list[str]
    fault: str | None = None
    """Its kind, a colon, and the details."""


def ask_z3(text):
    context = z3.Context()
    try:
        output = z3.Z3_eval_smtlib2_string(
            context.ref(), f"(set-option :timeout {ORACLE_MILLISECONDS})\n{text}"
        )
    except z3.Z3Exception:
        return None
    return [line for line in output.split("\n") if line in ANSWERS]


def ask_cvc5(text):
    solver = cvc5.Solver(cvc5.TermManager())
    for option in "incremental", "strings-exp", "arrays-exp":
        solver.setOption(option, "true")
    solver.setOption("tlimit-per", str(ORACLE_MILLISECONDS))
    reader = cvc5.InputParser(solver)
    logic = "" if "(set-logic" in text else "(set-logic ALL)"
    reader.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, logic + text, "script")
    output = []
    try:
        while not (command := reader.nextCommand()).isNull():
            output += command.invoke(solver, reader.getSymbolManager()).split()[:1]
    except RuntimeError:
        return None
    return None if "(error" in output else [word for word in output if word in ANSWERS]


def contradiction(commands, answers):
    """The first check on which an oracle says otherwise, and no oracle agrees."""
    text = script_text(commands)
    doubted, against = set(range(len(answers))), set()
    for ask in [ask_cvc5] if "(Set " in text else [ask_z3, ask_cvc5]:
        if doubted := {at for at in doubted if answers[at] != "unknown"}:
            for at, answer in enumerate((ask(text) or [])[: len(answers)]):
                if answer == answers[at]:
                    doubted.discard(at)
                elif answer != "unknown":
                    against.add(at)
    return min(doubted & against, default=None)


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


def judge(commands, options, cores):
    """With `cores`, every assertion is named."""
    ours = _named(commands) if cores else commands
    live = _in_force(ours)
    constants = [c[1] for c in live if c[0] == "declare-const" and show(c[2]).startswith(_PINNABLE)]
    queries = f"(get-value (true {' '.join(constants)})) (get-unsat-core)"
    setting = f"(set-option :produce-unsat-cores {str(cores).lower()})"
    reasons = []
    *answers, values, core = replies(
        setting + script_text(ours) + queries, dialogue=True, reasons=reasons, **options
    )
    if errors := [reply for reply in answers if reply not in ANSWERS]:
        is_valid = ask_z3(script_text(commands)) or ask_cvc5(script_text(commands))
        declined = "strategy" in errors[0] and "a bug" not in errors[0]
        return Outcome([], f"error: {errors[0]}" if is_valid and not declined else None)
    if bugs := [reason for reason in reasons if "a bug" in reason]:
        return Outcome(answers, f"bug: {bugs[0]}")
    if (at := contradiction(commands, answers)) is not None:
        return Outcome(answers, f"wrong answer: check {at + 1} gave {answers[at]}")
    if commands[-1] == ["check-sat"] and answers[-1] == "sat" and "root-obj" not in values:
        pins = [["assert", ["=", *pair]] for pair in parse(values)[0]]
        if contradiction([*live, *pins, ["check-sat"]], ["sat"]) is not None:
            return Outcome(answers, f"wrong model: {values}")
    if commands[-1] == ["check-sat"] and answers[-1] == "unsat" and cores:
        kept = [each for each in live if each[0] != "assert" or each[1][3] in parse(core)[0]]
        if contradiction([*kept, ["check-sat"]], ["unsat"]) is not None:
            return Outcome(answers, f"wrong core: {core}")
    return Outcome(answers)
