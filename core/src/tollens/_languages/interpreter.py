"""Runs SMT-LIB commands against a `Solver`, and keeps the state that the standard adds to it."""

from collections.abc import Callable
from typing import Any

from tollens._budget import Budget
from tollens._errors import InputError, Interrupted, TollensError
from tollens._languages import assertions, declarations, queries, settings
from tollens._languages.reader import Reader
from tollens._languages.symbols import Symbols
from tollens._languages.vocabulary import Vocabulary
from tollens._plugins.catalog import nearest
from tollens._plugins.specs import CommandSpec, resolve
from tollens._solver.solver import Solver
from tollens._terms.names import quote_string
from tollens._terms.term import Term

_COMMANDS = {
    spec.name: spec
    for module in (assertions, declarations, queries, settings)
    for spec in module.COMMANDS
}


def error_reply(error: Exception) -> str:
    return f"(error {quote_string(str(error))})"


class Interpreter:
    """A command gets this, reads its arguments from `reader`, and acts on `solver`.

    The time limit covers the whole of a script, but each command of a dialogue alone.
    """

    def __init__(
        self,
        make_solver: Callable[[], Solver],
        reader: Reader,
        budget: Budget,
        reply: Callable[[str], None],
        *,
        dialogue: bool,
        print_models: bool,
        on_unknown: Callable[[str], None],
    ) -> None:
        self.reader = reader
        self._make_solver, self._budget, self._reply = make_solver, budget, reply
        self._dialogue, self._print_models = dialogue, print_models
        self._on_unknown = on_unknown
        self._finished = False
        self._running: object = None
        self._reset()

    @property
    def budget(self) -> Budget:
        """The limits of the running command, which one that takes long must poll."""
        return self._budget

    def _reset(self) -> None:
        self.solver = self._make_solver()
        self.reader.symbols = Symbols(Vocabulary(self.solver._catalog))
        self._commands: dict[str, CommandSpec] = {**self.solver._catalog.commands, **_COMMANDS}
        self._limits = self.solver._options["timeout"], self.solver._options["memory"]
        self._settings: dict[str, Any] = dict(settings.DEFAULTS)
        self._logic: str | None = None
        self._stack = assertions.Stack()
        self._assumptions: dict[Term, str] = {}
        self._gave_up = False

    def _run(self) -> bool:
        """Run every command. False if any failed."""
        clean = True
        while not self._finished:
            symbols, spec = self.reader.symbols, None
            mark = symbols.mark()
            try:
                if not self.reader._next_command():
                    break
                offset, spec = self.reader.offset, self._command()
                self._execute(spec, offset)
            except InputError as error:
                symbols.restore(mark)
                self._reply(error_reply(error))
                clean = False
                self._finished = not (self._dialogue or (spec and spec.query))
            except (Interrupted, KeyboardInterrupt, MemoryError) as stop:
                symbols.restore(mark)
                reason = "memout" if isinstance(stop, MemoryError) else str(stop) or "interrupted"
                if not self._dialogue or spec is None:
                    if self._gave_up or self._dialogue:
                        break
                    raise Interrupted(reason) from None
                self._reply(error_reply(self.reader.error(f"the command was stopped: {reason}")))
                clean = False
        return clean

    def _command(self) -> CommandSpec:
        if self.reader.next_kind == ")":
            raise self.reader.error("this ) closes nothing: remove it")
        self.reader.open("the ( that starts a command")
        offset, name = self.reader.offset, self.reader.symbol()
        if spec := self._commands.get(name):
            return spec
        absent = self.reader.symbols.vocabulary.absent(name)
        cause = str(absent or f"unknown command {name}" + nearest(name, self._commands))
        raise self.reader.error(cause, offset)

    def _execute(self, spec: CommandSpec, offset: int) -> None:
        if self._dialogue:
            self._budget.start(*self._limits)
        elif not spec.query:
            self._budget.poll()
        try:
            self._running = object()
            reply = resolve(spec.run)(self)
        except (InputError, MemoryError, OSError):
            raise
        except TollensError as error:
            raise self.reader.error(str(error), offset) from error
        except Exception as error:
            cause = f"a bug in Tollens or a plugin: {type(error).__name__}: {error}"
            raise self.reader.error(cause, offset) from error
        finally:
            self._running = None
        if reply is not None:
            self._reply(reply)
        elif self._settings[":print-success"]:
            self._reply("success")
