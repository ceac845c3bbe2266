"""The commands for the logic, options and information."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens._errors import TollensError, nearest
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
_FIXED = {":produce-proofs": "false", ":reproducible-resource-limit": "0"}
_ALIASES = {":interactive-mode": ":produce-assertions", ":random-seed": ":seed"}


def _set_logic(script: Interpreter) -> None:
    name = script.reader.symbol()
    script.reader.close()
    if script._logic is not None:
        raise TollensError(f"the logic is {script._logic} already: (reset) before you change it")
    script._logic = name
    script.reader._symbols.vocabulary.set_logic(name)


def _solver_option(script: Interpreter, keyword: str) -> str | None:
    name = keyword[1:].replace("-", "_")
    option = script.solver._catalog.options.get(name)
    # A script may come from anyone, and so cannot name a file to write or a command to run.
    return name if option and option.metavar not in ("FILE", "COMMAND", "ADDRESS") else None


def _set_option(script: Interpreter) -> str | None:
    reader = script.reader
    keyword = reader.keyword()
    keyword, offset = _ALIASES.get(keyword, keyword), reader.offset
    if keyword in script._channels.names:
        name = reader.string()
        reader.close()
        return None if script._channels.redirect(keyword, name) else "unsupported"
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
    elif option := _solver_option(script, keyword):
        script.solver.set_option(option, text.strip('"'))
    elif text != _FIXED.get(keyword):
        return _unsupported_option(script, keyword)
    return None


def _unsupported_option(script: Interpreter, keyword: str) -> str:
    own = (":" + name.replace("_", "-") for name in script.solver._catalog.options)
    return _unsupported(
        script, keyword, [*DEFAULTS, *_FIXED, *_ALIASES, *script._channels.names, *own]
    )


def _unsupported(script: Interpreter, keyword: str, known: list[str]) -> str:
    """The reply has no room for advice, so a likely misspelling gets a remark."""
    if keyword not in known and (advice := nearest(keyword, known)):
        script._channels.remark(
            f"warning: {script.reader._command_error(f'unknown {keyword}{advice}')}"
        )
    return "unsupported"


def _check_nothing_is_untracked(script: Interpreter) -> None:
    named = set(script.reader._symbols.named.values())
    if any(formula in named and not name for formula, _, name in script._stack.asserted):
        raise TollensError("set :produce-unsat-cores before the first named assertion")


def _get_option(script: Interpreter) -> str:
    keyword = script.reader.keyword()
    script.reader.close()
    keyword = _ALIASES.get(keyword, keyword)
    if keyword in DEFAULTS:
        value = script._settings[keyword]
    elif name := _solver_option(script, keyword):
        value = script.solver._options[name]
    elif keyword in script._channels.names:
        value = quote_string(script._channels.names[keyword])
    else:
        return _FIXED.get(keyword) or _unsupported_option(script, keyword)
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)


def _set_info(script: Interpreter) -> None:
    script.reader.keyword()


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
    if keyword in facts:
        return f"({keyword} {facts[keyword]})"
    return _unsupported(script, keyword, [*facts, ":all-statistics", ":reason-unknown"])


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
