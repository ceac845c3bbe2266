"""Bounded model checking: the shortest run in which two processes both hold a lock.

Each process tests the lock, takes it, and releases it. Testing and taking in two steps is a race.
"""

from itertools import pairwise
from typing import NamedTuple

from tollens import And, Bool, Not, Or, Solver, Term, sat
from tollens_lia import Int

IDLE, TESTED, HOLDING = range(3)
NAMES = ["idle", "tested", "holding"]
BOUND = 8


class State(NamedTuple):
    places: list[Term]
    locked: Term


def state(time):
    return State([Int(f"place_{process}_{time}") for process in (0, 1)], Bool(f"locked_{time}"))


def moves(now, then, process, atomic):
    here, there = now.places[process], then.places[process]
    if atomic:
        entering = And(here == IDLE, Not(now.locked), there == HOLDING, then.locked)
    else:
        entering = Or(
            And(here == IDLE, Not(now.locked), there == TESTED, Not(then.locked)),
            And(here == TESTED, there == HOLDING, then.locked),
        )
    leaving = And(here == HOLDING, there == IDLE, Not(then.locked))
    return And(Or(entering, leaving), now.places[1 - process] == then.places[1 - process])


def shortest_race(atomic):
    states, solver = [state(time) for time in range(BOUND + 1)], Solver()
    solver.add(Not(states[0].locked), (place == IDLE for place in states[0].places))
    for time, (now, then) in enumerate(pairwise(states), start=1):
        solver.add(Or(moves(now, then, process, atomic) for process in (0, 1)))
        if solver.check(place == HOLDING for place in then.places) is sat:
            model = solver.model()
            return [[NAMES[model[place]] for place in each.places] for each in states[: time + 1]]
    return None


for atomic in (False, True):
    label = "in one step:" if atomic else "in two steps:"
    if run := shortest_race(atomic):
        print(label, f"both hold the lock after {len(run) - 1} moves")
        for places in run:
            print(" ", *places)
    else:
        print(label, f"safe for {BOUND} moves")
