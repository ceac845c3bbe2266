"""What hooks return: cheap descriptions, whose code is loaded when a problem first needs it.

Where a field holds code, it may instead hold a reference to it, as "package.module:name".
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from tollens._errors import PluginError

if TYPE_CHECKING:
    from tollens._languages.interpreter import Interpreter
    from tollens._passes.batch import Batch
    from tollens._solver.observer import Observer
    from tollens._solver.pipeline import Outcome
    from tollens._solver.problem import Problem
    from tollens._terms.signature import Signature
    from tollens._terms.term import Term
    from tollens._theories.combination import Combination
    from tollens._theories.context import Context
    from tollens._theories.theory import Theory

_T = TypeVar("_T")


class TheorySpec(NamedTuple):
    """A theory: its vocabulary, and the solver that decides it."""

    name: str
    solver: str | Callable[[Context], Theory]
    signature: str | Signature | None = None
    needs: tuple[str, ...] = ()
    """Theories whose sorts or operators it uses. Their final checks come before its own."""
    extends: str | None = None
    """A theory whose engine it works on. That base gets all of its terms first, and treats
    operators that it does not know as uninterpreted. The two need no combination method."""
    claims: str | Callable[[Term], bool] | None = None
    """Whether it decides a quantified formula."""
    priority: int = 0
    """The highest is the first to be offered a quantified formula."""


class CombinationSpec(NamedTuple):
    """A method for deciding what passes between theories that share terms."""

    name: str
    solver: str | Callable[[Context], Combination]
    needs: tuple[str, ...] = ()
    priority: int = 0
    """The highest is the default."""


class PassSpec(NamedTuple):
    """A rewriting of assertions before the search."""

    name: str
    run: str | Callable[[Batch], None]
    theory: str | None = None
    """It runs only on batches in which this theory, or one that extends it, occurs."""
    order: int = 50
    """Passes run from low to high. The core solves equalities at 20."""


class CommandSpec(NamedTuple):
    """An SMT-LIB command."""

    name: str
    run: str | Callable[[Interpreter], str | None]
    """Reads its arguments and the closing bracket, then acts. Returns the reply, if it has one."""
    query: bool = False
    """A query changes nothing, so a script goes on after it has failed."""


class ObserverSpec(NamedTuple):
    """Something that is told each step of the search."""

    name: str
    observer: str | Callable[[Mapping[str, Any]], Observer]
    options: tuple[str, ...]
    """It is made, from all the options, only if one of these is set."""
    turns_off: tuple[str, ...] = ()
    """Options that become false when one of its own is set."""


class StrategySpec(NamedTuple):
    """A way to answer a check, which `--strategy` chooses."""

    name: str
    run: str | Callable[[Problem], Outcome] | None = None
    """Takes the place of the search, and so rules out observers and proofs."""
    without: tuple[str, ...] | Callable[[Mapping[str, Any]], tuple[str, ...]] = ()
    """What the search must do without, perhaps given the options: learning, theory_propagation,
    partial_checks, small_conflicts or theory_backjumps."""
    implied: Callable[[Mapping[str, Any]], bool] | None = None
    """Whether other options choose it, as `--jobs` does the portfolio."""


class Option(NamedTuple):
    """A setting: `--some-name` as a flag, `some_name=` in Python, `:some-name` in SMT-LIB.

    An option whose default is a bool gets the flags `--some-name` and `--no-some-name`.
    """

    name: str
    default: Any
    help: str
    parse: Callable[[Any], Any] = str
    """Checks a value or its text, and returns the value. Raises ValueError."""
    choices: tuple[str, ...] = ()
    metavar: str | None = None
    tuning: bool = False
    """It changes only how an answer is found, and may be renamed or removed in any release."""


def resolve(code: str | _T) -> _T:
    """The object itself, or the one that a reference names."""
    return cast(_T, _load(code)) if isinstance(code, str) else code


@cache
def _load(code: str) -> object:
    module, _, name = code.partition(":")
    try:
        return getattr(import_module(module), name)
    except MemoryError:
        raise
    except Exception as error:
        raise PluginError(f"cannot load {code}: {type(error).__name__}: {error}") from error
