"""One run of the command on one input, in either language."""

import codecs
import gc
import os
import re
from collections.abc import Callable, Iterable
from itertools import chain, islice
from math import inf
from time import perf_counter, process_time

from tollens._budget import Budget
from tollens._cli.console import Console
from tollens._cli.request import Request
from tollens._errors import InputError, Interrupted, TollensError
from tollens._languages import source
from tollens._languages.channels import REGULAR
from tollens._languages.interpreter import STOPS, Interpreter, error_reply, reason_for
from tollens._languages.reader import Reader
from tollens._languages.settings import statistics_text
from tollens._solver.result import unknown, unsat
from tollens._solver.solver import Solver

_DIMACS = re.compile(rb"\s*[-+0-9cp%]")
_STANDARD_INPUT = "<stdin>"
_LITERALS_A_LINE = 10
_LINES_A_WRITE = 10_000


def _read_chunk(size: int = 1 << 16) -> bytes:
    try:
        return os.read(0, size)
    except OSError as error:
        raise OSError(f"cannot read standard input: {error.strerror}") from None


class Session:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._console = Console(may_open_files=request.channel_files)
        self._unused: Solver | None = Solver(request.theory, **request.options)
        self._solver = self._unused
        self._limits = self._solver._options["timeout"], self._solver._options["memory"]
        self._budget = Budget()
        self._interpreter: Interpreter | None = None
        self._step: str | None = None  # what the watchdog may stop, outside the interpreter
        self._is_dimacs = False

    def _new_solver(self) -> Solver:
        self._solver = self._unused or Solver(self._request.theory, **self._request.options)
        self._unused = None
        return self._solver

    def run(self) -> int:
        """The exit status."""
        start_up, started = process_time(), perf_counter()
        try:
            try:
                return self._solve()
            finally:
                self._step = None
        except TollensError as error:
            self._console.reply(error_reply(error))
            return 1
        except STOPS as stop:
            self._console.remark(f"unknown: {reason_for(stop)}")
            self._console.reply(self._unknown())
            return 0
        finally:
            if self._solver._options["stats"]:
                self._print_statistics(start_up, perf_counter() - started)

    def _print_statistics(self, start_up: float, running: float) -> None:
        figures, checking = self._solver.statistics(), self._solver._stopwatch.seconds()
        figures["time.start_up"] = round(start_up + checking.get("start_up", 0), 3)
        figures["time.reading"] = round(running - sum(checking.values()), 3)
        figures["time.total"] = round(start_up + running, 3)
        self._console.report(statistics_text(figures))

    def _solve(self) -> int:
        self._budget.start(*self._limits)
        if any(self._limits):
            from tollens._cli.watchdog import watch

            watch(self._budget, self._running, self._last_reply)
        name, more = self._request.file, None
        if dialogue := name == "-":
            name = _STANDARD_INPUT
            data, more = self._open_standard_input()
            gc.set_threshold(8000)  # a dialogue discards searches, which only the collector frees
        else:
            self._step = "reading"
            data = source.read_file(name, self._budget)
            if not data or data.isspace():
                self._console.remark(f"warning: {name} is empty")
        if _DIMACS.match(data):
            return self._solve_dimacs(data, name)
        self._interpreter = Interpreter(
            self._new_solver,
            Reader(data, name, more, self._budget),
            self._budget,
            self._console,
            dialogue=dialogue,
            print_models=self._request.model,
        )
        del data
        return 0 if self._interpreter._run() else 1

    def _running(self) -> object:
        return self._interpreter._running if self._interpreter else self._step

    def _unknown(self) -> str:
        return "s UNKNOWN" if self._is_dimacs else "unknown"

    def _last_reply(self) -> str | None:
        if self._request.file == "-" or self._console.names[REGULAR] != "stdout":
            return None
        return "" if self._interpreter and self._interpreter._gave_up else self._unknown() + "\n"

    def _open_standard_input(self) -> tuple[bytes, Callable[[], bytes] | None]:
        """Enough text to tell the language, and the way to the rest of it if it is a dialogue."""
        data, is_whole = b"", False
        try:
            while not (is_whole or source.tells_its_kind(data)):
                chunk = _read_chunk()
                data, is_whole = data + chunk, not chunk
        except KeyboardInterrupt:  # nothing has been asked yet
            return b"", None
        text = data.removeprefix(codecs.BOM_UTF8)
        self._is_dimacs = _DIMACS.match(text) is not None
        if source.is_plain(data) and not self._is_dimacs:
            return text, None if is_whole else _read_chunk
        self._budget.start(*self._limits)
        self._step = "reading"
        if not is_whole:
            data = source.read_all(_read_chunk, _STANDARD_INPUT, self._budget, data)
        return source.decoded(data, _STANDARD_INPUT, self._budget), None

    def _solve_dimacs(self, data: bytes, name: str) -> int:
        from tollens._languages.dimacs import read_dimacs

        def warn(oddity: InputError) -> None:
            self._console.remark(f"warning: {oddity}")

        self._is_dimacs = True
        cnf, variables = read_dimacs(data, name, self._budget, warn)
        solver = self._solver
        solver.add(cnf)
        if (seconds := self._budget.seconds_left) != inf:
            solver.set_option("timeout", max(seconds, 1e-9))
        result = solver.check()
        self._step = None
        if result is unknown:
            raise Interrupted(solver.reason_unknown)
        if result is unsat:
            self._console.reply("s UNSATISFIABLE")
            return 20
        unused = range(-cnf.variables - 1, -variables - 1, -1)
        try:
            self._print_assignment(chain(solver.model()[cnf], unused, [0]))
        except KeyboardInterrupt:  # too late for another answer
            return 130
        return 10

    def _print_assignment(self, literals: Iterable[int]) -> None:
        self._console.reply("s SATISFIABLE")
        words = map(str, literals)
        lines = iter(lambda: " ".join(islice(words, _LITERALS_A_LINE)), "")
        while some := "\nv ".join(islice(lines, _LINES_A_WRITE)):
            self._console.reply("v " + some)
