"""SMT-LIB text in. Bad text raises InputError, where the command line prints a reply."""

from collections.abc import Callable, Iterable
from typing import Any

from tollens._budget import Budget
from tollens._errors import Interrupted, UndecidedError
from tollens._languages.interpreter import Interpreter
from tollens._languages.reader import Reader
from tollens._plugins.specs import CommandSpec
from tollens._solver.solver import Solver
from tollens._terms.operator import Operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term

_Known = Iterable[Term | Operator | Sort]


class _Script(Interpreter):
    def __init__(self, text: str, known: _Known, options: dict[str, Any]) -> None:
        if not isinstance(text, str):
            raise TypeError(f"expected SMT-LIB text as a str, not {type(text).__name__}")
        budget = Budget()
        self.replies: list[str] = []
        super().__init__(
            lambda: Solver(**options),
            Reader(text.encode(), "<text>", None, budget),
            budget,
            self.replies.append,
            dialogue=True,
            print_models=False,
            on_unknown=lambda reason: None,
        )
        for each in known:
            if isinstance(each, Sort):
                self.reader.symbols.declare_sort(each.constructor.name, each.constructor)
            elif isinstance(each, Operator) or (isinstance(each, Term) and each.is_constant):
                self.reader.symbols.declare(str(each.name), each)
            else:
                raise TypeError(f"expected a constant, a function or a sort, not {each!r}")

    def run(self, wanted: Callable[[CommandSpec], bool]) -> None:
        try:
            while not self._finished and self.reader._next_command():
                offset, spec = self.reader.offset, self._command()
                if wanted(spec):
                    self._execute(spec, offset)
                else:
                    while not self.reader.closes():
                        self.reader.skip()
        except Interrupted as stop:
            raise UndecidedError(f"the script was stopped: {stop}") from None


def _asks_nothing(command: CommandSpec) -> bool:
    return command.name == "exit" or not (command.query or command.name.startswith("check-sat"))


def from_smtlib(script: str, known: _Known = (), **options: Any) -> list[Term]:
    """The assertions in force at the end of a script, whose checks and queries are passed over.

    The script may use `known` constants, functions and sorts without declaring them.
    """
    reading = _Script(script, known, options)
    reading.run(_asks_nothing)
    return reading.solver.assertions


def parse_term(text: str, known: _Known = (), **options: Any) -> Term:
    """One term, over `known` constants, functions and sorts."""
    reader = _Script(text, known, options).reader
    reader._next_command()
    term = reader.term()
    if reader.next_kind != "end":
        raise reader.error("expected one term, but more text follows")
    return term


def run_smtlib(script: str, **options: Any) -> list[str]:
    """The replies to a script. Keywords go to `Solver`, and limits hold for each command."""
    running = _Script(script, (), options)
    running.run(lambda command: True)
    return running.replies
