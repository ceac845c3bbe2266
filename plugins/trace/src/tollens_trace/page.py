"""`--trace-html`: the steps, as data inside a page that needs nothing else."""

import json
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from tollens.plugin import OutputFile, SearchView, Step
from tollens_trace.derivation import Derivation, fields
from tollens_trace.graph import ends_analysis, implication_graph

MOST_STEPS = 5000
MOST_INPUTS = 2000


class Page(Derivation):
    """It shows the first search, since a later one numbers its literals afresh."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__(options)
        self._file = OutputFile(options["trace_html"], "the trace")
        self._steps: list[dict[str, Any]] = []
        self._inputs: list[tuple[int, list[int] | None]] = []
        self._atoms: dict[int, str] = {}
        self._notes: dict[str, None] = {}
        self._is_full = False

    def begin_search(self, view: SearchView) -> None:
        if self._steps:
            self._stop("The solver went on with a new search, which is not shown.")
        super().begin_search(view)

    def _stop(self, note: str) -> None:
        self._notes[note], self._is_full = None, True

    def step(self, step: Step) -> None:
        if self._is_full:
            return
        if ends_analysis(self, step.rule):
            graph = implication_graph(self, step.rule == "Learn")
            start = len(self._steps) - len(self.analysis)
            self._steps[start]["graph"] = graph._asdict() | {"levels": [*graph.levels.items()]}
            self.conflict = None
        super().step(step)

    def show(self, step: Step) -> None:
        if step.rule == "Input" and len(self._inputs) == MOST_INPUTS:
            self._notes[f"Only the first {MOST_INPUTS} input clauses are listed."] = None
        elif len(self._steps) == MOST_STEPS:
            self._stop(f"The run is cut after {MOST_STEPS} steps.")
        else:
            self._atoms.update(self.new_atoms(step))
            if step.rule == "Input":
                self._inputs.append((len(self._steps), step.clause))
            else:
                self._steps.append(fields(step))

    def end_check(self) -> None:
        run = {"steps": self._steps, "inputs": self._inputs, "atoms": self._atoms}
        # With no "<" in it, no symbol can end the script element that holds it.
        data = json.dumps(run | {"notes": [*self._notes]}).replace("<", "\\u003c")
        template = files("tollens_trace").joinpath("page.html").read_text("utf-8")
        self._file.clear()
        self._file.write(template.replace("RUN_AS_JSON", data))
