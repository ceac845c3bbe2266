"""The order in which variables get values, on which the cost of a decomposition depends most.

No one rule wins, so each attempt at a problem takes the next.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from random import Random

from tollens_rcf.formula import EQ, Atom

_CYCLE = 6  # of attempts, the first two of which have no noise


def order_variables(variables: Iterable[int], atoms: Sequence[Atom], attempt: int = 0) -> list[int]:
    """Those of high degree come first, so that projection eliminates them last (Brown, 2004)."""
    degree: dict[int, float] = defaultdict(float)
    uses: dict[int, float] = defaultdict(float)
    for polynomial, _ in atoms:
        for variable, own in polynomial.degrees.items():
            degree[variable] = max(degree[variable], own)
            uses[variable] += polynomial.total_degree
    order = sorted(variables)
    if attempt % _CYCLE >= 2:
        noise = Random(attempt)
        for variable in order:
            degree[variable] *= noise.uniform(1, attempt)
    if attempt % _CYCLE == 1:
        return sorted(order, key=lambda variable: (-uses[variable], -degree[variable], -variable))
    order.sort(key=lambda variable: (-degree[variable], -uses[variable]))
    return order if attempt % 2 else _completing(order, atoms)


def _completing(order: list[int], atoms: Sequence[Atom]) -> list[int]:
    """Bring forward the last variable of each equation, whose value is then no guess."""
    rank = {variable: place for place, variable in enumerate(order)}
    equations = defaultdict(list)
    missing: Counter[Atom] = Counter()
    for atom in atoms:
        for variable in atom.variables if atom.relation == EQ else ():
            if variable in rank:
                equations[variable].append(atom)
                missing[atom] += 1
    queue = [(all(missing[e] > 1 for e in equations[v]), rank[v]) for v in order]
    heapify(queue)
    chosen: dict[int, None] = {}
    while queue:
        if (variable := order[heappop(queue)[1]]) not in chosen:
            chosen[variable] = None
            for equation in equations[variable]:
                missing[equation] -= 1
                for other in equation.variables if missing[equation] == 1 else ():
                    if other in rank:
                        heappush(queue, (False, rank[other]))
    return list(chosen)
