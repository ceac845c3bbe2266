"""`--trace-json`: a line with the format's version, then one for each rule."""

import json
from collections.abc import Mapping
from typing import Any

from tollens.plugin import SearchView, Step
from tollens_trace.derivation import Derivation, fields
from tollens_trace.output import Output


class JsonLines(Derivation):
    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__(options)
        self._output = Output(options["trace_json"])
        self._output.add(json.dumps({"format": "tollens-trace", "version": 1}))
        self._searches = 0

    def begin_search(self, view: SearchView) -> None:
        super().begin_search(view)
        self._searches += 1
        self._news: dict[str, Any] = {"search": self._searches}  # rides on the next rule's line

    def show(self, step: Step) -> None:
        if atoms := self.new_atoms(step):
            self._news.setdefault("atoms", {}).update(atoms)
        if step.rule == "Input":
            self._news.setdefault("inputs", []).append(step.clause)
        else:
            self._output.add(json.dumps(fields(step) | self._news))
            self._news = {}

    def end_check(self) -> None:
        self._output.flush()
