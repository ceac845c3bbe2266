"""One run of the command on one input, in either language."""

import codecs
import os
import re
import sys
from argparse import Namespace
from collections.abc import Callable
from math import inf
from time import perf_counter, process_time

from tollens._budget import Budget
from tollens._errors import InputError, Interrupted, TollensError
from tollens._languages import source
from tollens._languages.interpreter import Interpreter, error_reply
from tollens._languages.reader import Reader
from tollens._languages.settings import statistics_text
from tollens._solver.result import unknown, unsat
from tollens._solver.solver import Solver

_DIMACS = re.compile(rb"\s*[-+0-9cp%]")
_LITERALS_A_LINE = 10


def reply(text: str) -> None:
    sys.stdout.write(text + "\n")
    sys.stdout.flush()


def remark(text: object) -> None:
    print(f"tollens: {text}", file=sys.stderr, flush=True)


def _read_chunk() -> bytes:
    return os.read(0, 1 << 16)


class Session:
    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._unused: Solver | None = Solver(arguments.theory, **arguments.options)
        self._solver = self._unused
        self._budget = Budget()
        self._is_dimacs = False

    def _new_solver(self) -> Solver:
        self._solver = self._unused or Solver(self._arguments.theory, **self._arguments.options)
        self._unused = None
        return self._solver

    def run(self) -> int:
        """The exit status."""
        start_up, started = process_time(), perf_counter()
        try:
            return self._solve()
        except TollensError as error:
            reply(error_reply(error))
            return 1
        except (Interrupted, KeyboardInterrupt, MemoryError) as stop:
            self._give_up("memout" if isinstance(stop, MemoryError) else str(stop) or "interrupted")
            reply("s UNKNOWN" if self._is_dimacs else "unknown")
            return 0
        finally:
            if self._solver._options["stats"]:
                self._print_statistics(start_up, perf_counter() - started)

    def _print_statistics(self, start_up: float, running: float) -> None:
        figures, checking = self._solver.statistics(), self._solver._stopwatch.seconds()
        figures["time.start_up"] = round(start_up + checking.get("start_up", 0), 3)
        figures["time.reading"] = round(running - sum(checking.values()), 3)
        figures["time.total"] = round(start_up + running, 3)
        print(statistics_text(figures), file=sys.stderr)

    def _give_up(self, reason: str) -> None:
        remark(f"unknown: {reason}")

    def _solve(self) -> int:
        name, more = self._arguments.file, None
        self._budget.start(self._solver._options["timeout"], self._solver._options["memory"])
        if name == "-":
            name = "<stdin>"
            data, more = self._open_standard_input()
        else:
            data = source.read_file(name, self._budget)
            if not data or data.isspace():
                remark(f"warning: {name} is empty")
        self._is_dimacs = _DIMACS.match(data) is not None
        if self._is_dimacs:
            return self._solve_dimacs(data, name)
        interpreter = Interpreter(
            self._new_solver,
            Reader(data, name, more, self._budget),
            self._budget,
            reply,
            dialogue=self._arguments.file == "-",
            print_models=self._arguments.model,
            on_unknown=self._give_up,
        )
        del data
        if self._solver._options["timeout"] or self._solver._options["memory"]:
            from tollens._cli.watchdog import watch

            watch(self._budget, lambda: interpreter._running)
        return 0 if interpreter._run() else 1

    def _open_standard_input(self) -> tuple[bytes, Callable[[], bytes] | None]:
        """Enough text to tell the language, and the way to the rest of it if it is a dialogue."""
        data = b""
        while not data.strip() and (chunk := _read_chunk()):
            data = (data + chunk).removeprefix(codecs.BOM_UTF8)
        if source.is_plain(data) and not _DIMACS.match(data):
            return data, _read_chunk
        return source.decoded(data + sys.stdin.buffer.read(), "<stdin>", self._budget), None

    def _solve_dimacs(self, data: bytes, name: str) -> int:
        from tollens._languages.dimacs import read_dimacs

        def warn(oddity: InputError) -> None:
            remark(f"warning: {oddity}")

        cnf, variables = read_dimacs(data, name, self._budget, warn)
        solver = self._solver
        solver.add(cnf)
        if (seconds := self._budget.seconds_left) != inf:
            solver.set_option("timeout", max(seconds, 1e-9))
        result = solver.check()
        if result is unknown:
            raise Interrupted(solver.reason_unknown)
        if result is unsat:
            reply("s UNSATISFIABLE")
            return 20
        literals = [*solver.model()[cnf], *range(-cnf.variables - 1, -variables - 1, -1), 0]
        starts = range(0, len(literals), _LITERALS_A_LINE)
        lines = (" ".join(map(str, literals[at : at + _LITERALS_A_LINE])) for at in starts)
        reply("s SATISFIABLE\nv " + "\nv ".join(lines))
        return 10
