"""Job-shop scheduling: the shortest schedule, found by asking for a shorter one until none is."""

from itertools import combinations, pairwise
from typing import NamedTuple

from tollens import Or, Solver, Term, sat
from tollens_lia import Int

JOBS = {  # the steps of each, in order, as a machine and the hours on it
    "table": [("saw", 3), ("lathe", 2), ("paint", 2)],
    "chair": [("saw", 2), ("paint", 1), ("lathe", 4)],
    "shelf": [("lathe", 4), ("paint", 3)],
}


class Step(NamedTuple):
    job: str
    machine: str
    start: Term
    end: Term


solver, makespan, steps = Solver(), Int("makespan"), []
for job, needs in JOBS.items():
    own = []
    for machine, hours in needs:
        start = Int(f"{job}_{machine}")
        own.append(Step(job, machine, start, start + hours))
    solver.add(own[0].start >= 0, own[-1].end <= makespan)
    solver.add(first.end <= second.start for first, second in pairwise(own))
    steps += own
for one, other in combinations(steps, 2):
    if one.machine == other.machine:
        solver.add(Or(one.end <= other.start, other.end <= one.start))

while solver.check() is sat:
    best = solver.model()
    solver.add(makespan < best[makespan])

for step in sorted(steps, key=lambda step: best[step.start]):
    print(step.job, step.machine, best[step.start], best[step.end])
print("makespan:", best[makespan])
