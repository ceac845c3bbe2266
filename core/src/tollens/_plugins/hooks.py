"""The hook specification.

A plugin is a module, named in the entry-point group `tollens`, with functions marked `@hookimpl`.
Each hook is called once, takes no arguments, and returns an iterable of descriptions. Keep the
module cheap to import: every run of `tollens` pays for it.
"""

from collections.abc import Iterable

import pluggy

from tollens._plugins.specs import (
    CombinationSpec,
    CommandSpec,
    ObserverSpec,
    Option,
    PassSpec,
    StrategySpec,
    TheorySpec,
)

hookspec = pluggy.HookspecMarker("tollens")
hookimpl = pluggy.HookimplMarker("tollens")


@hookspec
def tollens_theories() -> Iterable[TheorySpec]:
    """The theories that the plugin decides, each with its signature.

    A signature is loaded when a script names its logic or an unknown symbol. A solver is made,
    once for each search, when the first of its terms is encoded.
    """
    return ()


@hookspec
def tollens_combinations() -> Iterable[CombinationSpec]:
    """Combination methods. One is made when two theories first share a term."""
    return ()


@hookspec
def tollens_passes() -> Iterable[PassSpec]:
    """Passes. At each check they run, in order, on the assertions that are new."""
    return ()


@hookspec
def tollens_commands() -> Iterable[CommandSpec]:
    """SMT-LIB commands. One is loaded when a script first uses it."""
    return ()


@hookspec
def tollens_observers() -> Iterable[ObserverSpec]:
    """Observers. One is made at a solver's first check, if an option of its own is set."""
    return ()


@hookspec
def tollens_strategies() -> Iterable[StrategySpec]:
    """Strategies. The one that the option `strategy` names is used for each check."""
    return ()


@hookspec
def tollens_options() -> Iterable[Option]:
    """Options. Each becomes a flag, a keyword of `Solver`, and a name for `set-option`."""
    return ()
