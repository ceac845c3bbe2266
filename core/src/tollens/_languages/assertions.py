"""The commands that change the assertion stack, and those that check it."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

from tollens._languages.queries import model_text
from tollens._plugins.specs import CommandSpec
from tollens._solver.result import sat, unknown
from tollens._terms.boolean import BOOL
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._languages.forms import Annotation
    from tollens._languages.interpreter import Interpreter
    from tollens._languages.reader import Reader


class Stack:
    """What a script needs to know of the assertions, beyond what the solver knows."""

    def __init__(self) -> None:
        self.asserted: list[tuple[Term, str | None, str | None]] = []
        """Each formula, its text if :produce-assertions was on, and its name if it is tracked."""
        self.marks: list[tuple[int, int]] = []  # at each push: assertions, and declarations


def _assert(script: Interpreter) -> None:
    reader, offset = script.reader, script.reader.offset
    formula = reader.term(BOOL)
    text = reader.text_since(offset) if script._settings[":produce-assertions"] else None
    reader.close()
    name = None
    if reader._annotations and script._settings[":produce-unsat-cores"]:
        name = _outermost_name(formula, reader._annotations)
    script.solver._catalog.require(formula.theories)
    script.solver._add_formulas([formula], name is not None)
    script._stack.asserted.append((formula, text, name))


def _outermost_name(formula: Term, notes: list[Annotation]) -> str | None:
    names = (name for note in reversed(notes) if note.term is formula for name in note.names)
    return next(names, None)


def _count(script: Interpreter) -> int:
    count = script.reader.numeral() if script.reader.next_kind != ")" else 1
    script.reader.close()
    return count


def _push(script: Interpreter) -> None:
    count = _count(script)
    script.solver.push(count)
    script._stack.marks += [(len(script._stack.asserted), script.reader._symbols.mark())] * count


def _pop(script: Interpreter) -> None:
    count, stack = _count(script), script._stack
    script.solver.pop(count)
    if count:
        asserted, declared = stack.marks[-count]
        del stack.marks[-count:], stack.asserted[asserted:]
        if not script._settings[":global-declarations"]:
            script.reader._symbols.restore(declared)


def _reset_assertions(script: Interpreter) -> None:
    script.reader.close()
    script.solver.reset()
    script._stack = Stack()
    if not script._settings[":global-declarations"]:
        script.reader._symbols.restore(0)


def _reset(script: Interpreter) -> str | None:
    script.reader.close()
    reply = "success" if script._settings[":print-success"] else None
    script._reset()
    return reply


def _check_sat(script: Interpreter) -> str:
    return _check(script, _assumptions(script.reader))  # z3's users may list some here too


def _check_sat_assuming(script: Interpreter) -> str:
    script.reader.open("a list of assumptions, such as (p (not q))")
    assumptions = _assumptions(script.reader)
    script.reader.close()
    return _check(script, assumptions)


def _assumptions(reader: Reader) -> dict[Term, str]:
    """The formulas up to the closing bracket, each with its text."""
    assumptions = {}
    while not reader.closes():
        offset, formula = reader.offset, reader.term(BOOL)
        assumptions[formula] = reader.text_since(offset)
    return assumptions


def _check(script: Interpreter, assumptions: dict[Term, str]) -> str:
    solver, budget = script.solver, script._budget
    seconds = min(budget.seconds_left, script._settings[":timeout"] / 1000 or inf)
    if (timeout := None if seconds == inf else max(seconds, 1e-9)) != solver._options["timeout"]:
        solver.set_option("timeout", timeout)
    result = solver.check(*assumptions)
    script._assumptions = assumptions
    if solver.reason_unknown == "interrupted":
        budget.stop("interrupted")
    script._gave_up = result is unknown and budget.exhausted()
    if result is unknown:
        script._channels.remark(f"unknown: {solver.reason_unknown}")
    return f"sat\n{model_text(script)}" if result is sat and script._print_models else str(result)


COMMANDS = (
    CommandSpec("assert", _assert),
    CommandSpec("push", _push),
    CommandSpec("pop", _pop),
    CommandSpec("reset", _reset),
    CommandSpec("reset-assertions", _reset_assertions),
    CommandSpec("check-sat", _check_sat),
    CommandSpec("check-sat-assuming", _check_sat_assuming),
)
