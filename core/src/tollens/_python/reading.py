"""SMT-LIB and DIMACS in. Bad text raises InputError, where the command line prints a reply."""

import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._errors import InputError, Interrupted, TollensError, UndecidedError
from tollens._languages import source
from tollens._languages.channels import Channels
from tollens._languages.dimacs import read_dimacs
from tollens._languages.interpreter import Interpreter
from tollens._languages.reader import Reader
from tollens._plugins.specs import CommandSpec
from tollens._solver.solver import Solver
from tollens._terms.operator import Operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term

_Known = Iterable[Term | Operator | Sort]
_Text: TypeAlias = str | bytes | os.PathLike[str]
_FILE_NAME = re.compile(r"[^\s()]+\.(smt2|cnf|dimacs)(\.gz|\.bz2|\.xz)?")


def _load(text: _Text, budget: Budget) -> tuple[bytes, str]:
    """The text as UTF-8, and its name for errors."""
    if isinstance(text, str):
        if _FILE_NAME.fullmatch(text):
            raise TollensError(f"a str is the text itself: to read a file, give Path({text!r})")
        return text.removeprefix("\ufeff").encode(errors="surrogateescape"), "<text>"
    if isinstance(text, bytes):
        return source.decoded(text, "<text>", budget), "<text>"
    if isinstance(text, os.PathLike):
        return source.read_file(os.fspath(text), budget), os.fspath(text)
    raise TypeError(f"expected text as a str, bytes or a Path, not {type(text).__name__}")


class _Script(Interpreter):
    def __init__(self, text: _Text, known: _Known, options: dict[str, Any]) -> None:
        budget, unused = Budget(), [Solver(**options)]
        budget.start(unused[0]._options["timeout"], unused[0]._options["memory"])
        super().__init__(
            lambda: unused.pop() if unused else Solver(**options),
            Reader(*_load(text, budget), None, budget),
            budget,
            Channels(),
            dialogue=True,
        )
        for each in known:
            if isinstance(each, Sort):
                self.reader.declare_sort(each.constructor.name, each.constructor)
            elif isinstance(each, Operator) or (isinstance(each, Term) and each.is_constant):
                self.reader._symbols.declare(str(each.name), each)
            else:
                raise TypeError(f"expected a constant, a function or a sort, not {each!r}")

    def run(self, wanted: Callable[[CommandSpec], bool]) -> None:
        while not self._finished and (spec := self._next_command()):
            if wanted(spec):
                self._execute(spec)


@contextmanager
def _within_limits() -> Iterator[None]:
    try:
        yield
    except Interrupted as stop:
        if str(stop) == "interrupted":
            raise KeyboardInterrupt from None
        raise UndecidedError(f"the script was stopped: {stop}") from None


def _asks_nothing(command: CommandSpec) -> bool:
    return command.name == "exit" or not (command.query or command.name.startswith("check-sat"))


def from_smtlib(script: _Text, known: _Known = (), **options: Any) -> list[Term]:
    """The assertions in force at the end of a script, whose checks and queries are passed over.

    A str is the text itself. Bytes, or the file at a Path, may be packed and encoded as for the
    command. The script may use `known` constants, functions and sorts without declaring them.
    """
    with _within_limits():
        reading = _Script(script, known, options)
        reading.run(_asks_nothing)
    return reading.solver.assertions


def parse_term(text: _Text, known: _Known = (), **options: Any) -> Term:
    """One term, over `known` constants, functions and sorts."""
    with _within_limits():
        reader = _Script(text, known, options).reader
        reader._take_all()
        term = reader.term()
    if reader.next_kind != "end":
        raise reader.error("expected one term, but more text follows")
    return term


def run_smtlib(script: _Text, **options: Any) -> list[str]:
    """The replies to a script. Keywords go to `Solver`, and limits hold for each command."""
    with _within_limits():
        running = _Script(script, (), options)
        running.run(lambda command: True)
    return running._channels.replies


def from_dimacs(text: _Text) -> Cnf:
    """The clauses of DIMACS text. A header that is missing or miscounts gives a UserWarning."""
    budget, oddities = Budget(), list[InputError]()
    with _within_limits():
        cnf, _ = read_dimacs(*_load(text, budget), budget, oddities.append)
    for oddity in oddities:
        warnings.warn(str(oddity), stacklevel=2)
    return cnf
