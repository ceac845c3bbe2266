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


CORE_OPTIONS = (
    Option("timeout", None, "answer unknown after this long", _positive, metavar="SECONDS"),
    Option("memory", None, "answer unknown above this much memory", _positive, metavar="MB"),
    Option("seed", 0, "vary the search; the same seed gives the same run", _natural, metavar="N"),
    Option("check_theories", False, "verify each call that a theory makes; slow"),
    Option("combination", None, "how theories that share terms are combined", metavar="NAME"),
    Option("restarts", "glue", "when the search restarts", choices=("glue", "luby", "geometric")),
    Option("passes", True, "simplify the assertions before the search"),
)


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
        raise TollensError(f"{given} will not do for the option {option.name}: {error}") from None
