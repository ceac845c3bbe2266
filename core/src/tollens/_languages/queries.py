"""The commands that ask about the last check, and change nothing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from tollens._errors import TollensError
from tollens._models.model import FunctionFormula, FunctionValue
from tollens._plugins.specs import CommandSpec
from tollens._terms.boolean import BOOL
from tollens._terms.names import quote, quote_string
from tollens._terms.sort import Sort
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._languages.interpreter import Interpreter


def _listed(items: Iterable[str]) -> str:
    return f"({' '.join(items)})"


def model_text(script: Interpreter) -> str:
    model, lines = script.solver.model(), []
    for name, unknown in script.reader._symbols.unknowns.items():
        if isinstance(unknown, Term):
            definition = f"() {unknown.sort} {unknown.sort.show(model[unknown])}"
        else:
            assert isinstance(unknown.rank, tuple)
            definition = _function_text(model[unknown], unknown.rank[:-1], unknown.rank[-1])
        lines.append(f"  (define-fun {quote(name)} {definition})\n")
    return f"(\n{''.join(lines)})"


def _function_text(function: FunctionValue, domain: tuple[Sort, ...], result: Sort) -> str:
    if isinstance(function, FunctionFormula):
        variables = _listed(f"({quote(each.name)} {each.sort})" for each in function.parameters)
        return f"{variables} {result} {function.default}"
    parameters = _listed(f"(x!{place} {sort})" for place, sort in enumerate(domain))
    cases = []
    for args, value in function.entries.items():
        tests = [f"(= x!{place} {sort.show(args[place])})" for place, sort in enumerate(domain)]
        test = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
        cases.append(f"\n    (ite {test} {result.show(value)}")
    return (
        f"{parameters} {result}{''.join(cases)} {result.show(function.default)}{')' * len(cases)}"
    )


def _get_model(script: Interpreter) -> str:
    script.reader.close()
    return model_text(script)


def _get_value(script: Interpreter) -> str:
    reader, asked = script.reader, list[tuple[str, Term]]()
    reader.open("a list of terms, such as (x y)")
    with reader._symbols.abstract_values():
        while not (asked and reader.closes()):
            offset, term = reader.offset, reader.term()
            asked.append((reader.text_since(offset), term))
    reader.close()
    model = script.solver.model()
    return _listed(f"({text} {term.sort.show(model[term])})" for text, term in asked)


def _get_assignment(script: Interpreter) -> str:
    script.reader.close()
    model = script.solver.model()
    return _listed(
        f"({quote(name)} {BOOL.show(model[term])})"
        for name, term in script.reader._symbols.named.items()
        if term.sort is BOOL and not term.has_variables
    )


def _get_assertions(script: Interpreter) -> str:
    script.reader.close()
    texts = (text or repr(formula) for formula, text, _ in script._stack.asserted)
    return "(" + "\n ".join(texts) + ")"


def _get_unsat_core(script: Interpreter) -> str:
    script.reader.close()
    if not script._settings[":produce-unsat-cores"]:
        raise TollensError("cores are off: start with (set-option :produce-unsat-cores true)")
    names = {formula: name for formula, _, name in reversed(script._stack.asserted) if name}
    return _listed(quote(names[term]) for term in script.solver.unsat_core() if term in names)


def _get_unsat_assumptions(script: Interpreter) -> str:
    script.reader.close()
    texts = script._assumptions
    return _listed(texts[term] for term in script.solver.unsat_core() if term in texts)


def _unsupported(script: Interpreter) -> str:
    """For commands whose absence changes no answer."""
    return "unsupported"


def _echo(script: Interpreter) -> str:
    text = script.reader.string()
    script.reader.close()
    return quote_string(text)


COMMANDS = (
    CommandSpec("get-model", _get_model, query=True),
    CommandSpec("get-value", _get_value, query=True),
    CommandSpec("get-assignment", _get_assignment, query=True),
    CommandSpec("get-assertions", _get_assertions, query=True),
    CommandSpec("get-unsat-core", _get_unsat_core, query=True),
    CommandSpec("get-unsat-assumptions", _get_unsat_assumptions, query=True),
    *(
        CommandSpec(name, _unsupported, query=True)
        for name in ("get-proof", "minimize", "maximize", "get-objectives")
    ),
    CommandSpec("echo", _echo, query=True),
)
