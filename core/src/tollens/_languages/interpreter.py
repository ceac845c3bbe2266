"""Runs SMT-LIB commands against a `Solver`, and keeps the state that the standard adds to it."""

from collections.abc import Callable
from typing import Any

from tollens._budget import Budget
from tollens._errors import InputError, Interrupted, TollensError, nearest
from tollens._languages import assertions, declarations, queries, settings
from tollens._languages.channels import Channels
from tollens._languages.reader import Reader
from tollens._languages.symbols import Symbols
from tollens._languages.vocabulary import Vocabulary
from tollens._plugins.specs import CommandSpec, resolve
from tollens._running import RUNNING
from tollens._solver.solver import Solver
from tollens._terms.names import quote_string
from tollens._terms.term import Term

_COMMANDS = {
    spec.name: spec
    for module in (assertions, declarations, queries, settings)
    for spec in module.COMMANDS
}

STOPS = Interrupted, KeyboardInterrupt, MemoryError
"""What a limit or Ctrl-C raises."""


def reason_for(stop: BaseException) -> str:
    return "memout" if isinstance(stop, MemoryError) else str(stop) or "interrupted"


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
        channels: Channels,
        *,
        dialogue: bool = False,
        print_models: bool = False,
    ) -> None:
        self.reader = reader
        self._make_solver, self._budget, self._channels = make_solver, budget, channels
        self._dialogue, self._print_models = dialogue, print_models
        self._finished = False
        self._running: object = None  # stands for the current command
        self._reset()

    @property
    def budget(self) -> Budget:
        """The limits of the running command, which one that takes long must poll."""
        return self._budget

    def _reset(self) -> None:
        self.solver = self._make_solver()
        self.reader._symbols = Symbols(Vocabulary(self.solver._catalog))
        self.solver._audience.symbols = self.reader._symbols
        self._commands: dict[str, CommandSpec] = {**self.solver._catalog.commands, **_COMMANDS}
        self._limits = self.solver._options["timeout"], self.solver._options["memory"]
        self._settings: dict[str, Any] = dict(settings.DEFAULTS)
        self._logic: str | None = None
        self._stack = assertions.Stack()
        self._assumptions: dict[Term, str] = {}
        self._gave_up = False
        self._channels.reset()

    def _run(self) -> bool:
        """Run every command. False if any failed."""
        clean, reader = True, self.reader
        while not self._finished:
            symbols, spec = reader._symbols, None
            mark = symbols.mark()
            try:
                if (spec := self._next_command()) is None:
                    break
                self._execute(spec)
                continue
            except InputError as error:
                failure = error
                self._finished = not (self._dialogue or (spec and spec.query))
            except STOPS as stop:
                reason = reason_for(stop)
                if not (self._dialogue or (spec and spec.query)):
                    if self._gave_up:  # the check that met the limit has said so
                        break
                    raise Interrupted(reason) from None
                if spec is None and reason == "interrupted":
                    break
                failure = reader._command_error(f"the command was stopped: {reason}")
                self._finished = spec is None or not self._dialogue
            symbols.restore(mark)
            self._channels.reply(error_reply(failure))
            clean = False
        return clean

    def _next_command(self) -> CommandSpec | None:
        if self._dialogue:  # waiting for a command takes none of its time
            self._budget.start(None, self._limits[1])
        if (name := self.reader._next_command()) is None:
            return None
        if spec := self._commands.get(name):
            return spec
        absent = self.reader._symbols.vocabulary.absent(name)
        cause = str(absent or f"unknown command {name:.100}" + nearest(name, self._commands))
        raise self.reader._command_error(cause)

    def _execute(self, spec: CommandSpec) -> None:
        if self._dialogue:
            self._budget.start(*self._limits)
        elif not spec.query:
            self._budget.poll()
        outer = RUNNING.set(self._budget)
        try:
            self._running = object()
            run = spec.run
            reply = (run if callable(run) else resolve(run))(self)
        except (InputError, MemoryError, OSError):
            raise
        except TollensError as error:
            raise self.reader._command_error(str(error)) from error
        except Exception as error:
            cause = f"a bug in Tollens or a plugin: {type(error).__name__}: {error}"
            raise self.reader._command_error(cause) from error
        finally:
            self._running = None
            RUNNING.reset(outer)
        if reply is not None:
            self._channels.reply(reply)
        elif self._settings[":print-success"]:
            self._channels.reply("success")
