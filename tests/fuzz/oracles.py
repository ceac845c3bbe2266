"""z3 and cvc5, in a process apart, so that their crashes and hangs are not taken for Tollens's."""

import json
import math
import signal
import subprocess
import sys
from contextlib import suppress
from functools import cache

import cvc5
import z3

_ANSWERS = ("sat", "unsat", "unknown")
_GRACE = 3  # seconds past their own limits, which they do not always keep
_process = None
_z3_context = cache(z3.Context)  # a new one costs more than most scripts do


def ask(oracle, text, milliseconds):
    """The answer of "z3" or "cvc5" to each check, with a limit on each; None if it fails."""
    global _process
    if _process is None:
        pipe, quiet = subprocess.PIPE, subprocess.DEVNULL
        command = [sys.executable, __file__]
        _process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=quiet, text=True)
        if _process.stdout.readline() != "ready\n":
            raise RuntimeError(f"the oracles do not start: try python {__file__}")
    with suppress(BrokenPipeError, json.JSONDecodeError):
        print(json.dumps([oracle, text, milliseconds]), file=_process.stdin, flush=True)
        return json.loads(_process.stdout.readline())
    _process.kill()
    _process.communicate()
    _process = None
    return None


def _z3(text, milliseconds):
    try:
        output = z3.Z3_eval_smtlib2_string(
            _z3_context().ref(), f"(reset) (set-option :timeout {milliseconds})\n{text}"
        )
    except z3.Z3Exception:
        _z3_context.cache_clear()
        return None
    return [line for line in output.split("\n") if line in _ANSWERS]


def _cvc5(text, milliseconds):
    solver = cvc5.Solver(cvc5.TermManager())
    for option in "incremental", "strings-exp", "arrays-exp", "sets-exp":
        solver.setOption(option, "true")
    if "(declare-sort" in text and "(Array" not in text and "(Set" not in text:
        solver.setOption("finite-model-find", "true")
    solver.setOption("tlimit-per", str(milliseconds))
    reader = cvc5.InputParser(solver)
    logic = "" if "(set-logic" in text else "(set-logic ALL)"
    reader.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, logic + text, "script")
    output = []
    try:
        while not (command := reader.nextCommand()).isNull():
            output += command.invoke(solver, reader.getSymbolManager()).split()[:1]
    except RuntimeError:
        return None
    return None if "(error" in output else [word for word in output if word in _ANSWERS]


if __name__ == "__main__":
    print("ready", flush=True)
    for request in sys.stdin:
        name, script, limit = json.loads(request)
        # The alarm ends this process, even if the one that asked has gone.
        signal.alarm(math.ceil(_GRACE + script.count("(check-sat") * limit / 1000))
        print(json.dumps({"z3": _z3, "cvc5": _cvc5}[name](script, limit)), flush=True)
        signal.alarm(0)
