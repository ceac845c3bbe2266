"""The file that `--proof` names. docs/proofs.md has the format."""

import json

from tollens._output import OutputFile
from tollens._solver.observer import SearchView
from tollens._terms.boolean import AND, BOOL, EQ, ITE, OR
from tollens._terms.declarations import declarations

_HEADER = b"tollens-proof 1\n"


class ProofFile:
    def __init__(self, path: str, plain: bool) -> None:
        self.plain = plain
        """The problem is one set of clauses, and the proof is bare DRAT for it."""
        self._file = OutputFile(path, "the proof")
        self.write = self._file.write
        self._is_empty = True

    def begin_search(self, view: SearchView) -> None:
        self.end_check()  # a check may give up one search for another
        self._view, self._described, self._declared = view, 0, set[str]()
        if self.plain:
            self._file.clear()
        else:
            self.write(_HEADER * self._is_empty + b"search\n")
        self._is_empty = False

    def end_check(self) -> None:
        """Say what the new variables stand for."""
        if self.plain or self._is_empty:
            return
        lines, atoms, view = [], [], self._view
        for variable in range(self._described + 1, view.variables + 1):
            if (formula := view.formula(variable)) is None:
                continue
            if formula.op in (AND, OR, EQ, ITE) and all(a.sort is BOOL for a in formula.args):
                inputs = " ".join(str(view._host.encoder.table[arg]) for arg in formula.args)
                lines.append(f"g {variable} {formula.name} {inputs} 0\n")
            else:
                atoms.append(formula)
                lines.append(f"a {variable} {json.dumps(str(formula))}\n")
        new = [command for command in declarations(atoms) if command not in self._declared]
        self._declared.update(new)
        self._described = view.variables
        self.write("".join([*(f"s {json.dumps(command)}\n" for command in new), *lines]).encode())
