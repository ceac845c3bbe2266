"""Running the `tollens` command, and problems that keep it busy."""

import subprocess
import sys
from itertools import combinations

COMMAND = [sys.executable, "-m", "tollens"]


def tollens(*arguments, text=None, **details):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=text or "",
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        **details,
    )


def pigeonhole(holes):
    """Clauses that put one pigeon too many into holes. Above about 12, no search ends."""
    pigeons = [[1 + pigeon * holes + hole for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [
        [-a, -b] for one, other in combinations(pigeons, 2) for a, b in zip(one, other, strict=True)
    ]
    return pigeons + apart


def as_dimacs(clauses):
    variables = max(abs(literal) for clause in clauses for literal in clause)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def as_assertions(clauses):
    names = sorted({abs(literal) for clause in clauses for literal in clause})
    lines = [f"(declare-const v{name} Bool)" for name in names]
    for clause in clauses:
        literals = (f"v{each}" if each > 0 else f"(not v{-each})" for each in clause)
        lines.append(f"(assert (or {' '.join(literals)}))")
    return "\n".join([*lines, ""])
