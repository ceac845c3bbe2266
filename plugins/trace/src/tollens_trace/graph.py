"""The implication graph of a conflict, with its first UIP and the cut that is learned."""

from typing import NamedTuple

from tollens_trace.derivation import Derivation

_MOST_NODES = 150


class Graph(NamedTuple):
    """Nodes are true literals, and 0 is the conflict."""

    levels: dict[int, int]
    """In the order of the trail."""
    edges: list[tuple[int, int]]
    decisions: list[int]
    inside: list[int]
    """The conflict's side of the cut."""
    uip: int | None


def implication_graph(derivation: Derivation, learned: bool) -> Graph:
    """It follows causes back from the conflict, the nearest first, until it has enough nodes."""
    conflict, *explanations = derivation.analysis
    entries = derivation.entries
    reasons = {step.literal or 0: step.clause for step in explanations} | {0: conflict.clause}
    nodes, edges = [0], []
    for node in nodes:
        if node in reasons or len(nodes) < _MOST_NODES:
            for literal in reasons.get(node) or (node and entries[node].reason) or ():
                if literal != node:
                    edges.append((-literal, node))
                    nodes += [-literal] * (-literal not in nodes)
    levels = {entry.literal: entry.level for entry in derivation.trail if entry.literal in nodes}
    cut = [-literal for literal in derivation.conflict or ()]
    uip = max(cut, key=levels.__getitem__, default=None) if learned else None
    decisions = [node for node in levels if entries[node].decided]
    return Graph(levels | {0: conflict.level}, edges, decisions, list(reasons), uip)


def ends_analysis(derivation: Derivation, rule: str) -> bool:
    """Whether a step is the first after a conflict and its explanations."""
    return derivation.conflict is not None and rule in ("Learn", "Backtrack", "Fail")
