"""Handing clauses to the DIMACS solver that the user names."""

import re
import shlex
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from tollens import TollensError
from tollens.plugin import Budget, OutputFile
from tollens_strategies.circuit import Circuit

_POLL_SECONDS = 0.03


def write_dimacs(circuit: Circuit, path: str | Path) -> None:
    lines = (" ".join(map(str, clause)) + " 0\n" for clause in circuit.clauses)
    header = f"p cnf {circuit.variables} {len(circuit.clauses)}\n"
    OutputFile(str(path), "the clauses").write(header + "".join(lines))


def solve_externally(command: str, circuit: Circuit, budget: Budget) -> set[int] | str | None:
    """The true literals, None if there is no model, or why it is unknown."""
    with TemporaryDirectory() as folder:
        clauses, result = Path(folder, "problem.cnf"), Path(folder, "result")
        write_dimacs(circuit, clauses)
        try:
            words = shlex.split(command)
            # MiniSat and its descendants give their model only in a file, named after the input.
            to_file = Path(words[0]).name.startswith(("minisat", "glucose"))
            text = _output([*words, str(clauses), *[str(result)] * to_file], budget)
        except (OSError, ValueError, IndexError) as error:
            raise TollensError(f"cannot run the SAT solver {command!r}: {error}") from None
        text += "\n" + result.read_text(errors="replace") if result.exists() else ""
    if re.search(r"^(s )?UNSAT(ISFIABLE)?\s*$", text, re.MULTILINE):
        return None
    if not re.search(r"^(s )?SAT(ISFIABLE)?\s*$", text, re.MULTILINE):
        return f"the SAT solver {command} gave no answer"
    lines = re.findall(r"^v?((?:[ \t]*-?\d+\b)+)[ \t\r]*$", text, re.MULTILINE)
    given = {int(word) for line in lines for word in line.split()}
    true = {n if n in given else -n for n in range(1, circuit.variables + 1)}
    if any(true.isdisjoint(clause) for clause in circuit.clauses):
        return f"the SAT solver {command} gave no model that satisfies the clauses"
    return true


def _output(words: list[str], budget: Budget) -> str:
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        try:
            while True:
                budget.poll()
                with suppress(subprocess.TimeoutExpired):
                    return process.communicate(timeout=_POLL_SECONDS)[0].decode(errors="replace")
        finally:
            process.kill()
