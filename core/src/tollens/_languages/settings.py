"""The commands for the logic, options and information."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens._errors import TollensError
from tollens._plugins.specs import CommandSpec
from tollens._terms.names import quote_string

if TYPE_CHECKING:
    from tollens._languages.interpreter import Interpreter

# Models, assignments and failed assumptions are at hand whether or not they were asked for.
DEFAULTS: dict[str, Any] = {
    ":print-success": False,
    ":global-declarations": False,
    ":produce-models": False,
    ":produce-assignments": False,
    ":produce-assertions": False,
    ":produce-unsat-cores": False,
    ":produce-unsat-assumptions": False,
    ":timeout": 0,  # milliseconds for each check, as in z3
    ":verbosity": 0,
}
# Options that have one possible value.
_FIXED = {
    ":produce-proofs": ("false",),
    ":reproducible-resource-limit": ("0",),
    ":regular-output-channel": ('"stdout"',),
    ":diagnostic-output-channel": ('"stderr"', '"stdout"'),
}
_ALIASES = {":interactive-mode": ":produce-assertions", ":random-seed": ":seed"}


def _set_logic(script: Interpreter) -> None:
    name = script.reader.symbol()
    script.reader.close()
    if script._logic is not None:
        raise TollensError(f"the logic is {script._logic} already: (reset) before you change it")
    script._logic = name
    script.reader.symbols.vocabulary.set_logic(name)


def _solver_option(script: Interpreter, keyword: str) -> str | None:
    name = keyword[1:].replace("-", "_")
    option = script.solver._catalog.options.get(name)
    # A script may come from anyone, and so cannot name a file to write or a command to run.
    return name if option and option.metavar not in ("FILE", "COMMAND", "ADDRESS") else None


def _set_option(script: Interpreter) -> str | None:
    reader = script.reader
    keyword = reader.keyword()
    keyword, offset = _ALIASES.get(keyword, keyword), reader.offset
    text = reader.skip() if reader.next_kind != ")" else ""
    reader.close()
    if keyword in DEFAULTS:
        if isinstance(DEFAULTS[keyword], bool):
            if text not in ("true", "false"):
                raise reader.error(f"{keyword} takes true or false", offset)
            if keyword == ":produce-unsat-cores" and text == "true":
                _check_nothing_is_untracked(script)
            script._settings[keyword] = text == "true"
        elif text.isdigit() and text.isascii() and len(text) < 20:
            script._settings[keyword] = int(text)
        else:
            raise reader.error(f"{keyword} takes a numeral", offset)
    elif name := _solver_option(script, keyword):
        script.solver.set_option(name, text.strip('"'))
    elif text not in _FIXED.get(keyword, ()):
        return "unsupported"
    return None


def _check_nothing_is_untracked(script: Interpreter) -> None:
    named = set(script.reader.symbols.named.values())
    if any(each.formula in named and not each.name for each in script._stack.asserted):
        raise TollensError("set :produce-unsat-cores before the first named assertion")


def _get_option(script: Interpreter) -> str:
    keyword = script.reader.keyword()
    script.reader.close()
    keyword = _ALIASES.get(keyword, keyword)
    if keyword in DEFAULTS:
        value = script._settings[keyword]
    elif name := _solver_option(script, keyword):
        value = script.solver._options[name]
    else:
        return _FIXED.get(keyword, ("unsupported",))[0]
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def _set_info(script: Interpreter) -> None:
    script.reader.keyword()
    while not script.reader.closes():
        script.reader.skip()


def statistics_text(figures: Mapping[str, int | float]) -> str:
    pairs = (f":{name.replace('_', '-')} {value}" for name, value in figures.items())
    return "(" + "\n ".join(pairs) + ")"


def _get_info(script: Interpreter) -> str:
    from tollens import __version__

    keyword, solver = script.reader.keyword(), script.solver
    script.reader.close()
    if keyword == ":all-statistics":
        return statistics_text(solver.statistics())
    if keyword == ":reason-unknown":
        if (reason := solver.reason_unknown) is None:
            raise TollensError(
                "there is no reason: the last step was not a check that gave unknown"
            )
        return f"({keyword} {reason if reason.isalpha() else quote_string(reason)})"
    facts = {
        ":name": '"Tollens"',
        ":version": quote_string(__version__),
        ":authors": '"The Tollens authors"',
        ":error-behavior": "continued-execution" if script._dialogue else "immediate-exit",
        ":assertion-stack-levels": str(solver.depth),
    }
    return f"({keyword} {facts[keyword]})" if keyword in facts else "unsupported"


def _exit(script: Interpreter) -> None:
    script.reader.close()
    script._finished = True


COMMANDS = (
    CommandSpec("set-logic", _set_logic),
    CommandSpec("set-option", _set_option),
    CommandSpec("set-info", _set_info),
    CommandSpec("get-option", _get_option, query=True),
    CommandSpec("get-info", _get_info, query=True),
    CommandSpec("exit", _exit, query=True),
)
