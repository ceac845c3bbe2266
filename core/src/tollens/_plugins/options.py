"""The core's options, and checking the values that are given for any option."""

from typing import Any

from tollens._errors import TollensError
from tollens._plugins.specs import Option


def _positive(given: Any) -> float:
    if not float(given) > 0:
        raise ValueError("it must be above 0")
    return float(given)


def _natural(given: Any) -> int:
    if int(given) < 0:
        raise ValueError("it must be 0 or more")
    return int(given)


def _interval(given: Any) -> int:
    if not 1 <= int(given) <= 10**8:
        raise ValueError(f"it must be from 1 to {10**8}")
    return int(given)


_ENGINE_TUNING = (
    Option(
        "search_mode",
        "alternate",
        "restart often (focused), seldom (stable), or each in turn",
        choices=("alternate", "focused", "stable"),
    ),
    Option("minimization", True, "drop implied literals from learned clauses"),
    Option("target_phases", True, "in the stable mode, steer toward the longest consistent trail"),
    Option("rephasing", True, "in the stable mode, reset the saved phases now and then"),
    Option("local_search", True, "when rephasing, improve the phases by a random walk"),
    Option("variable_elimination", True, "replace variables by the resolvents of their clauses"),
    Option("subsumption", True, "delete and strengthen clauses that contain others"),
    Option("equivalent_literals", True, "merge literals that imply each other"),
    Option("probing", True, "look for literals that propagate to a conflict"),
    Option("vivification", True, "shorten clauses by propagation"),
    Option(
        "upkeep_interval",
        1000,
        "the unit, in conflicts, of the schedules for restarting, forgetting and simplifying",
        _interval,
        metavar="N",
    ),
)
CORE_OPTIONS = (
    Option("timeout", None, "answer unknown after this long", _positive, metavar="SECONDS"),
    Option("memory", None, "answer unknown above this much memory", _positive, metavar="MB"),
    Option("seed", 0, "vary the search; the same seed gives the same run", _natural, metavar="N"),
    Option(
        "stats", False, "time each theory; the command prints counts and times on standard error"
    ),
    Option("check_theories", False, "verify each call that a theory makes; slow"),
    Option("combination", None, "how theories that share terms are combined", metavar="NAME"),
    Option("strategy", "cdcl", "how each check is answered", metavar="NAME"),
    Option("proof", None, "write the refutation here, as DRAT for DIMACS input", metavar="FILE"),
    Option("passes", True, "simplify the assertions before the search"),
    Option(
        "restarts", "glue", "when the focused mode restarts", choices=("glue", "luby", "geometric")
    ),
    *(option._replace(tuning=True) for option in _ENGINE_TUNING),
)
_PYTHONS_WORDS = {  # for any option that is parsed with `int` or `float`
    "invalid literal for int": "it must be a whole number",
    "could not convert string to float": "it must be a number",
}


def checked(option: Option, given: Any) -> Any:
    """The value to store for what a user gave, as text or from Python."""
    if given is None and option.default is None:
        return None
    try:
        if isinstance(option.default, bool):
            if given not in (True, False, "true", "false"):
                raise ValueError("it must be true or false")
            return given in (True, "true")
        if option.choices and given not in option.choices:
            raise ValueError(f"it must be one of {', '.join(option.choices)}")
        return option.parse(given)
    except (ValueError, TypeError, OverflowError) as error:
        causes = (ours for start, ours in _PYTHONS_WORDS.items() if str(error).startswith(start))
        cause = next(causes, error)
        raise TollensError(f"{given} will not do for the option {option.name}: {cause}") from None
