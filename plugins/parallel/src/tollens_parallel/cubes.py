"""Cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011), with splits made on demand.

A worker searches a cube for a slice of time, and if that is not enough it looks ahead for a split.
Cubes are taken oldest first, so that none starves. Slices grow with the number that wait, so a
problem that splitting does not help is soon searched much more than it is split.
"""

from collections import Counter, deque
from typing import Any

from tollens.plugin import Outcome, Problem
from tollens_parallel.crew import Crew
from tollens_parallel.race import Race
from tollens_parallel.tree import Tree
from tollens_parallel.worker import Cube, Request

SLICE = 0.1
"""Seconds, when no cube waits. While a worker is idle it is a fifth of this."""

_MOST_TRIES = 3  # of a cube whose workers die
_PATIENCE = 2.0  # seconds beyond a slice, after which the solver's own search takes up again


def solve(problem: Problem) -> Outcome:
    return Race(problem, problem.options["jobs"]).run(conquer)


def conquer(race: Race, crew: Crew) -> Any:
    """A model, or a core of the whole problem. None if some cube stays open."""
    tree, waiting, running = Tree(), deque[Cube]([()]), 0
    losses, least_seconds = Counter[Cube](), dict[Cube, float]()
    while tree.core is None:
        while waiting and running < crew.size:
            if tree.is_refuted(cube := waiting.popleft()):
                race.counts["cubes_pruned"] += 1
                continue
            running += 1
            is_any_idle = running + len(waiting) < crew.size
            seconds = SLICE / 5 if is_any_idle else SLICE * (1 + len(waiting) / crew.size)
            seconds = max(seconds, least_seconds.pop(cube, 0))
            crew.send(Request({}, cube, seconds))
            if cube:
                race.stand_by(seconds + _PATIENCE)
        if not running:
            return None
        request, reply = race.receive(crew)
        cube, running = request.cube, running - 1
        if reply is None:
            losses[cube] += 1
            if losses[cube] < _MOST_TRIES:
                waiting.append(cube)
        elif isinstance(reply.outcome, frozenset):
            race.counts["cubes_refuted"] += 1
            tree.refute(reply.outcome)
        elif isinstance(reply.outcome, str):
            race.counts["cubes_unknown"] += 1
        elif reply.outcome is not None:
            return reply.outcome
        elif reply.halves:
            race.counts["cubes_split"] += 1
            waiting += tree.split(cube, reply.halves)
        else:
            least_seconds[cube] = 2 * request.seconds + 0.001
            waiting.append(cube)
    return tree.core
