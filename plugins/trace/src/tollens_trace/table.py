"""`--trace`: the derivation as a table on standard error."""

import sys
from collections.abc import Iterable

from tollens.plugin import SearchView, Step
from tollens_trace.derivation import Derivation

_LONGEST_TRAIL = 24
_ROW = "{:<24} {:<36} {:<18} {}"


def _spaced(literals: Iterable[int]) -> str:
    return " ".join(map(str, literals))


class Table(Derivation):
    def begin_search(self, view: SearchView) -> None:
        super().begin_search(view)
        self._print(_ROW.format("rule", "trail (* marks a decision)", "conflict set", "clause"))

    def show(self, step: Step) -> None:
        for variable, text in self.new_atoms(step).items():
            self._print(f"  {variable} := {text}")
        source = step.plugin or step.technique
        shown = self.trail[-_LONGEST_TRAIL:]
        trail = " ".join(f"{entry.literal}{'*' * entry.decided}" for entry in shown)
        remark = ""
        if step.plugin and step.literal and (formula := self.atom(step.literal)):
            remark = f"  ; {formula}"
        self._print(
            _ROW.format(
                f"{step.rule} [{source}]" if source else step.rule,
                "... " * (len(shown) < len(self.trail)) + trail,
                "" if self.conflict is None else f"{{{_spaced(-n for n in self.conflict)}}}",
                _spaced(step.clause or ()) + remark,
            )
        )

    def _print(self, line: str) -> None:
        print(line.rstrip(), file=sys.stderr)
