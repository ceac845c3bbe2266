"""Counting arguments over enumerations, which clause learning needs exponential time to find.

Asserted disequalities form a graph. A clique with more terms than the sort has values is a
contradiction, and one with just as many uses every value. The search for a large clique is Tomita
and Seki's (2003), with a bound on its work.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations

from tollens import Sort, Term
from tollens.plugin import DISTINCT, EQ, FALSE, NOT, OR, Batch
from tollens_datatypes.families import Family, family_of

_FEWEST_VALUES = 5  # below that, the search finds such arguments by itself
_MOST_VALUES = 500
_MOST_WORK = 300_000  # vertices coloured


def count_values(batch: Batch) -> None:
    for sort, graph in _graphs(batch.assertions).items():
        values = [variant.build(sort, ()) for variant in family_of(sort).variants.values()]
        terms = sorted(graph, key=lambda term: -len(graph[term]))
        places = {term: place for place, term in enumerate(terms)}
        neighbours = [sum(1 << places[other] for other in graph[term]) for term in terms]
        clique = [terms[place] for place in _large_clique(neighbours, len(values), batch.poll)]
        if len(clique) > len(values):
            batch.assertions = [FALSE]
        elif clique:
            batch.assertions += [OR(*(EQ(term, value) for term in clique)) for value in values]
        batch.count("datatypes.cliques", bool(clique))


def _graphs(assertions: list[Term]) -> dict[Sort, dict[Term, set[Term]]]:
    graphs: dict[Sort, dict[Term, set[Term]]] = defaultdict(lambda: defaultdict(set))
    for assertion in assertions:
        if assertion.op is NOT and assertion.args[0].op is EQ:
            terms = assertion.args[0].args
        elif assertion.op is DISTINCT:
            terms = assertion.args
        else:
            continue
        family = terms[0].sort.constructor
        if (
            isinstance(family, Family)
            and family.is_enumeration
            and _FEWEST_VALUES <= len(family.variants) <= _MOST_VALUES
        ):
            graph = graphs[terms[0].sort]
            for left, right in combinations(terms, 2):
                graph[left].add(right)
                graph[right].add(left)
    return graphs


def _large_clique(neighbours: list[int], size: int, poll: Callable[[], None]) -> list[int]:
    """A clique of more than `size` vertices, or else of just that many, or else nothing."""
    best: list[int] = []
    clique: list[int] = []
    work = 0
    candidates = [(1 << len(neighbours)) - 1]
    choices = [_coloured(candidates[0], neighbours)]
    while choices and work < _MOST_WORK and len(best) <= size:
        poll()
        if not choices[-1] or len(clique) + choices[-1][-1][1] < size + bool(best):
            del choices[-1], candidates[-1], clique[-1:]
            continue
        vertex = choices[-1].pop()[0]
        clique.append(vertex)
        if len(clique) >= size + bool(best):
            best = clique[:]
        candidates[-1] &= ~(1 << vertex)
        candidates.append(candidates[-1] & neighbours[vertex])
        choices.append(_coloured(candidates[-1], neighbours))
        work += len(choices[-1]) + 1
    return best


def _coloured(vertices: int, neighbours: list[int]) -> list[tuple[int, int]]:
    """A greedy colouring. No clique among a vertex and those before it outnumbers its colour."""
    order, colour = [], 0
    while vertices:
        colour += 1
        allowed = vertices
        while allowed:
            bit = allowed & -allowed
            vertex = bit.bit_length() - 1
            order.append((vertex, colour))
            vertices ^= bit
            allowed &= ~(neighbours[vertex] | bit)
    return order
