"""The disjunctive normal form, one conjunction at a time, each handed to the theories."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from tollens import BOOL, FreshConst, Term, TollensError, sat, unknown
from tollens.plugin import AND, EQ, FALSE, ITE, NOT, OR, TRUE, Outcome, Problem

_Goal: TypeAlias = tuple[Term, bool]
_Agenda: TypeAlias = "tuple[_Goal, _Agenda] | None"  # linked, so that branches share their tails


def solve(problem: Problem) -> Outcome:
    formulas = [problem.rewrite(each) for each in problem.assertions + problem.assumptions]
    if formulas and problem.cnfs:
        raise TollensError("the strategy dnf takes formulas or a Cnf, but not both")
    names = {cnf: [FreshConst(BOOL, "v") for _ in range(cnf.variables)] for cnf in problem.cnfs}
    for cnf, atoms in names.items():
        formulas += [OR(*(atoms[n - 1] if n > 0 else NOT(atoms[-n - 1]) for n in c)) for c in cnf]
    theories, doubt = problem.solver(), None
    for conjunction in conjunctions(formulas, problem):
        problem.count("dnf.conjunctions")
        answer = theories.check(*conjunction)
        if answer is unknown:
            doubt = theories.reason_unknown
        elif answer is sat:
            model = theories.model()
            true = {c: [n for n, a in enumerate(names[c], 1) if model[a]] for c in names}
            return problem.model(cnfs=true) if names else model
    return doubt or problem.assumptions


def conjunctions(formulas: Sequence[Term], problem: Problem) -> Iterator[list[Term]]:
    """Depth first. One that has a formula and its negation is dropped as soon as it does."""
    held: dict[Term, bool] = {}
    atoms: list[Term] = []
    branches: list[tuple[int, int, _Agenda]] = [
        (0, 0, _before([(f, True) for f in formulas], None))
    ]
    while branches:
        held_count, atom_count, agenda = branches.pop()
        while len(held) > held_count:
            held.popitem()
        del atoms[atom_count:]
        while agenda:
            problem.budget.poll()
            (formula, sign), agenda = agenda
            if formula in held:
                if held[formula] != sign:
                    break
                continue
            held[formula] = sign
            if (ways := _ways(formula, sign)) is None:
                atoms.append(formula if sign else NOT(formula))
                continue
            branches += [(len(held), len(atoms), _before(way, agenda)) for way in reversed(ways)]
            break
        else:
            yield atoms


def _before(goals: Sequence[_Goal], agenda: _Agenda) -> _Agenda:
    for goal in reversed(goals):
        agenda = goal, agenda
    return agenda


def _ways(formula: Term, sign: bool) -> list[list[_Goal]] | None:
    """The ways to give a formula this value, or None for an atom."""
    op, args = formula.op, formula.args
    if formula is TRUE or formula is FALSE:
        return [[]] if (formula is TRUE) == sign else []
    if op is NOT:
        return [[(args[0], not sign)]]
    if op is (AND if sign else OR):
        return [[(arg, sign) for arg in args]]
    if op is AND or op is OR:
        return [[(arg, sign)] for arg in args]
    if op is ITE:
        return [[(args[0], True), (args[1], sign)], [(args[0], False), (args[2], sign)]]
    if op is EQ and args[0].sort is BOOL:
        return [[(args[0], value), (args[1], value == sign)] for value in (True, False)]
    return None
