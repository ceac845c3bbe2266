"""The hooks. The first three strategies are the engine itself, less some of its rules."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from tollens.plugin import Option, StrategySpec, hookimpl

_SWITCHES = {
    "theory_propagation": "let theories assign the literals that they imply",
    "partial_checks": "consult theories before every variable is assigned",
    "small_conflicts": "use a theory's own conflict, and not every literal that it has heard of",
}


def _without(always: tuple[str, ...], options: Mapping[str, Any]) -> tuple[str, ...]:
    return (*always, *(name for name in _SWITCHES if not options[name]))


def _wants_clauses(options: Mapping[str, Any]) -> bool:
    return options["dump_cnf"] is not None or options["sat_solver"] is not None


@hookimpl
def tollens_strategies() -> list[StrategySpec]:
    offline = ("theory_propagation", "partial_checks", "theory_backjumps")
    return [
        StrategySpec("cdcl", without=partial(_without, ())),
        StrategySpec("dpll", without=partial(_without, ("learning",))),
        StrategySpec("offline", without=partial(_without, offline)),
        StrategySpec("dnf", "tollens_strategies.dnf:solve"),
        StrategySpec("eager", "tollens_strategies.eager:solve", implied=_wants_clauses),
        StrategySpec("resolution", "tollens_strategies.resolution:solve"),
    ]


@hookimpl
def tollens_options() -> list[Option]:
    functions, equalities = ("ackermann", "bryant"), ("small-domain", "direct")
    return [
        *(Option(name, True, text) for name, text in _SWITCHES.items()),
        Option("eliminate", "ackermann", "how eager removes functions", choices=functions),
        Option("encode", "direct", "how eager encodes equalities", choices=equalities),
        Option("dump_cnf", None, "write eager's clauses here", metavar="FILE"),
        Option("sat_solver", None, "a DIMACS solver for eager's clauses", metavar="COMMAND"),
    ]
