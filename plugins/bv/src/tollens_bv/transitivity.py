"""Transitivity of equality between words, which circuits would have to show for each bit.

The equations form a graph. Removing a vertex of least degree and joining its neighbours gives the
triangles whose clauses imply all of transitivity (Bryant and Velev, "Boolean satisfiability with
transitivity constraints", 2002). The clauses are only a shortcut, so dense parts are left out, and
a new edge is a variable with no circuit.
"""

from collections import defaultdict
from heapq import heapify, heappop, heappush
from itertools import combinations

from tollens import Term
from tollens.plugin import Context
from tollens_bv.sort import width

_NARROWEST = 4
_HIGHEST_DEGREE = 8


class Transitivity:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._edges: defaultdict[int, dict[int, int]] = defaultdict(dict)  # literals, by term ids
        self.triangles = 0

    def add(self, equation: Term, literal: int) -> None:
        left, right = equation.args
        if not (left.is_value or right.is_value or left is right) and width(left) >= _NARROWEST:
            self._edges[left.id][right.id] = self._edges[right.id][left.id] = literal

    def close(self) -> None:
        """Add the triangles among the equations since the last call."""
        edges, context = self._edges, self._context
        queue = [(len(neighbours), vertex) for vertex, neighbours in edges.items()]
        heapify(queue)
        while queue and queue[0][0] <= _HIGHEST_DEGREE:
            degree, vertex = heappop(queue)
            if vertex not in edges or degree != len(edges[vertex]):
                continue
            context.poll()
            neighbours = edges.pop(vertex)
            for (one, first), (other, second) in combinations(neighbours.items(), 2):
                if other not in edges[one]:
                    edges[one][other] = edges[other][one] = context.new_literal()
                third = edges[one][other]
                context.lemma([-first, -second, third])
                context.lemma([-first, second, -third])
                context.lemma([first, -second, -third])
                self.triangles += 1
            for neighbour in neighbours:
                del edges[neighbour][vertex]
                heappush(queue, (len(edges[neighbour]), neighbour))
        edges.clear()
