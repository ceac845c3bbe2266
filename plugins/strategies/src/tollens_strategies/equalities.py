"""Clauses that make the equalities between numbered constants an equivalence relation."""

from collections import defaultdict
from collections.abc import Container
from heapq import heappop, heappush
from itertools import combinations

from tollens_strategies.circuit import TRUE, Circuit


class Equalities:
    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._edges: dict[tuple[int, int], int] = {}

    def literal(self, left: int, right: int) -> int:
        edge = min(left, right), max(left, right)
        if left != right and edge not in self._edges:
            self._edges[edge] = self._circuit.variable()
        return self._edges.get(edge, TRUE)

    def encode_small_domain(self) -> None:
        """Among n connected constants, n values suffice (Pnueli et al., 1999): give each bits."""
        circuit, bits = self._circuit, {}
        for component in self.classes(set(self._edges.values())):
            for place, constant in enumerate(component):  # it needs only the first place + 1 values
                width = (len(component) - 1).bit_length()
                bits[constant] = [circuit.variable() if place >> n else -TRUE for n in range(width)]
        for (left, right), literal in self._edges.items():
            equal = circuit.all(map(circuit.same, bits[left], bits[right]))
            circuit.require(-literal, equal)
            circuit.require(literal, -equal)

    def encode_direct(self) -> None:
        """Transitivity for the triangles of a chordal graph (Bryant and Velev, 2002)."""
        graph = self._graph(set(self._edges.values()))
        queue = sorted((len(graph[constant]), constant) for constant in graph)
        while queue:
            degree, constant = heappop(queue)
            if constant not in graph or degree != len(graph[constant]):
                continue
            neighbours = graph.pop(constant)
            for left, right in combinations(sorted(neighbours), 2):
                a, b, c = map(self.literal, (constant, constant, left), (left, right, right))
                for clause in ((-a, -b, c), (-a, b, -c), (a, -b, -c)):
                    self._circuit.require(*clause)
            for other in neighbours:
                graph[other] = (graph[other] | neighbours) - {other, constant}
                heappush(queue, (len(graph[other]), other))

    def classes(self, true: Container[int]) -> list[list[int]]:
        """The constants that these literals connect."""
        graph, found = self._graph(true), []
        seen: set[int] = set()
        for start in graph:
            if start not in seen:
                seen.add(start)
                found.append([start])
                for constant in found[-1]:
                    found[-1] += graph[constant] - seen
                    seen |= graph[constant]
        return found

    def _graph(self, true: Container[int]) -> dict[int, set[int]]:
        graph: dict[int, set[int]] = defaultdict(set)
        for (left, right), literal in self._edges.items():
            if literal in true:
                graph[left].add(right)
                graph[right].add(left)
        return graph
