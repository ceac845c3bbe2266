"""`--trace-dot`: a Graphviz digraph for each conflict."""

from collections.abc import Mapping
from typing import Any

from tollens.plugin import Step
from tollens_trace.derivation import Derivation
from tollens_trace.graph import Graph, ends_analysis, implication_graph
from tollens_trace.output import Output


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


class Dot(Derivation):
    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__(options)
        self._output = Output(options["trace_dot"])
        self._count = 0

    def step(self, step: Step) -> None:
        if ends_analysis(self, step.rule):
            self._write(implication_graph(self, step.rule == "Learn"))
            self.conflict = None
        super().step(step)

    def show(self, step: Step) -> None:
        pass

    def _write(self, graph: Graph) -> None:
        add = self._output.add
        self._count += 1
        add(f"digraph conflict_{self._count} {{\n  rankdir=LR;")
        for node, level in graph.levels.items():
            label = f"{self.atom(node) or node} @ {level}" if node else "conflict"
            style = ", shape=box" * (node in graph.decisions)
            style += ", style=filled, fillcolor=mistyrose" * (node in graph.inside)
            style += ', peripheries=2, xlabel="first UIP"' * (node == graph.uip)
            add(f'  "{node}" [label={_quoted(label)}{style}];')
        for cause, effect in graph.edges:
            is_cut = graph.uip and effect in graph.inside and cause not in graph.inside
            add(f'  "{cause}" -> "{effect}"{" [style=dashed, color=red]" if is_cut else ""};')
        add("}")

    def end_check(self) -> None:
        self._output.flush()
