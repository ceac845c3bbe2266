"""Ordered resolution with subsumption (Robinson, 1965; Bachmair and Ganzinger, 2001).

Clauses are resolved only on their greatest variable, the shortest first. Once nothing new follows,
giving values from the least variable up never meets a false clause.
"""

import sys
from heapq import heappop, heappush
from typing import TypeAlias

from tollens import TollensError
from tollens.plugin import Outcome, Problem

MOST_CLAUSES = 200_000

_Clause: TypeAlias = frozenset[int]
_Parents: TypeAlias = dict[_Clause, tuple[_Clause, ...]]


def solve(problem: Problem) -> Outcome:
    if problem.assertions or problem.assumptions or len(problem.cnfs) != 1:
        raise TollensError("the strategy resolution takes only a DIMACS file or one Cnf")
    cnf = problem.cnfs[0]
    parents: _Parents = {}
    waiting: list[tuple[int, int, _Clause]] = []
    active: dict[_Clause, int] = {}  # each with its greatest literal

    def offer(clause: _Clause, *sources: _Clause) -> None:
        problem.budget.poll()
        if clause not in parents and not any(-literal in clause for literal in clause):
            parents[clause] = sources
            heappush(waiting, (len(clause), len(parents), clause))

    for literals in cnf:
        offer(frozenset(literals))
    while waiting:
        problem.budget.poll()
        clause = heappop(waiting)[2]
        if not clause:
            _print_refutation(parents)
            return []
        if len(parents) > MOST_CLAUSES:
            return f"resolution stops at {MOST_CLAUSES} clauses: use cdcl"
        if any(other <= clause for other in active):
            continue
        problem.count("resolution.clauses")
        pivot = max(clause, key=abs)
        for other, greatest in list(active.items()):
            if clause <= other:
                del active[other]
            elif greatest == -pivot:
                offer((clause | other) - {pivot, -pivot}, clause, other)
        active[clause] = pivot
    true: set[int] = set()
    for clause, greatest in sorted(active.items(), key=lambda item: abs(item[1])):
        if greatest > 0 and not any((abs(each) in true) == (each > 0) for each in clause):
            true.add(greatest)
    return problem.model(cnfs={cnf: true})


def _print_refutation(parents: _Parents) -> None:
    needed: set[_Clause] = {frozenset()}
    for clause in reversed(parents):
        needed.update(parents[clause] if clause in needed else ())
    numbers = {clause: n for n, clause in enumerate(filter(needed.__contains__, parents), 1)}
    for clause, number in numbers.items():
        origin = " and ".join(str(numbers[parent]) for parent in parents[clause]) or "the input"
        literals = " ".join(map(str, sorted(clause, key=abs)))
        print(f"{number}: {{{literals}}} from {origin}", file=sys.stderr)
