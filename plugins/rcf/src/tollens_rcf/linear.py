"""Quantifiers over linear constraints, by model-based projection.

Each quantifier has a solver for its body, in which those nested in it are Boolean unknowns that it
learns about as it goes. Bjørner and Janota, "Playing with quantified satisfaction" (2015).
A cube is a list of atoms that hold at the point in question.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from flint import fmpq

from tollens import BOOL, And, FreshConst, Model, Not, Or, Solver, Term, TollensError, sat, unknown
from tollens_lra import REAL
from tollens_rcf.algebraic import exported, imported
from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    ANY,
    EQ,
    GE,
    GT,
    NE,
    Atom,
    Formula,
    Quantified,
    all_of,
    any_of,
    atom,
    evaluate,
    implicant,
    leaves,
    relation_of,
)
from tollens_rcf.polynomial import Polynomial, from_terms
from tollens_rcf.signs import sign_of
from tollens_rcf.translation import formula_term

Values = Mapping[int, Any]
Cube = list[Atom]
_Row = tuple[dict[int, fmpq], int]  # coefficients, with the constant at _ONE; and a relation

_ONE = -1
_STEPS_PER_CHECK = 20


class _Constants(dict[int, Term]):
    def __missing__(self, variable: int) -> Term:
        return self.setdefault(variable, FreshConst(REAL))


class _Player:
    """What is known about one quantifier."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.borders: dict[Atom, None] = {}
        """Atoms over its free variables, which bound regions where the solver has solutions."""


class LinearQuantifiers:
    def __init__(self, effort: Effort) -> None:
        self._effort, self._constants = effort, _Constants()
        self._terms: dict[Formula, Term] = {}
        self._players: dict[tuple[Formula, tuple[int, ...]], _Player] = {}

    def explain(self, formula: Formula, values: Values) -> tuple[bool, Cube]:
        """Its truth at a rational point, and a cube throughout which that is so."""
        cubes: dict[Formula, Cube] = {}

        def truth(leaf: Atom | Quantified) -> bool:
            if isinstance(leaf, Atom):
                cubes[leaf] = [_as_at(leaf, values)]
                return cubes[leaf][0] == leaf
            solved, cubes[leaf] = self._decide(leaf, values)
            return solved == leaf.positive

        truths: dict[Formula, bool | None] = {}
        result = bool(evaluate(formula, truth, truths, self._effort))
        return result, [each for leaf in implicant(formula, truths) for each in cubes[leaf]]

    def eliminate(self, formula: Formula) -> Formula:
        """An equivalent formula without quantifiers, from cubes that cover the whole space."""
        uncovered, outside = self._solver(), self._solver()
        found: dict[bool, list[Cube]] = {True: [], False: []}
        while self._check(uncovered):
            truth, cube = self.explain(formula, self._values(uncovered.model(), formula.variables))
            found[truth].append(cube)
            uncovered.add(Not(self._term(all_of(*cube))))
        outside.add(Or(self._term(all_of(*cube)) for cube in found[False]))
        for cube in found[True]:
            for each in list(cube):
                if not self._check(outside, *(self._term(a) for a in cube if a is not each)):
                    cube.remove(each)
        kept = [all_of(*cube) for cube in found[True]]
        for case in list(kept):
            others = any_of(*(other for other in kept if other is not case))
            if not self._check(self._solver(), self._term(case), Not(self._term(others))):
                kept.remove(case)
        return any_of(*kept)

    def _solver(self) -> Solver:
        return Solver(["lra"], budget=self._effort.budget, passes=False)

    def _check(self, solver: Solver, *assumptions: Term) -> bool:
        self._effort.spend(_STEPS_PER_CHECK)
        if (result := solver.check(*assumptions)) is unknown:
            self._effort.poll()
            if solver.reason_unknown == "interrupted":
                raise KeyboardInterrupt
            raise (
                MemoryError
                if solver.reason_unknown == "memout"
                else TollensError(solver.reason_unknown)
            )
        return result is sat

    def _term(self, formula: Formula) -> Term:
        for leaf in leaves([formula]):
            if isinstance(leaf, Quantified) and leaf not in self._terms:
                self._terms[leaf] = FreshConst(BOOL)
        return formula_term(formula, self._constants, self._effort, self._terms)

    def _values(self, model: Model, variables: Iterable[int]) -> Values:
        return {variable: imported(model[self._constants[variable]]) for variable in variables}

    def _decide(self, quantified: Quantified, values: Values) -> tuple[bool, Cube]:
        """Whether the body has a solution above a point, and a cube for that."""
        body, key = quantified.body, (quantified.body, quantified.bound)
        if (player := self._players.get(key)) is None:
            player = self._players[key] = _Player(self._solver())
            player.solver.add(self._term(body))
        pinned = [self._constants[v] == exported(values[v]) for v in quantified.variables]
        if (cube := self._solution(quantified, player, pinned)) is not None:
            return True, cube
        # Cut off regions that have solutions, until the borders alone rule the point's region out.
        while True:
            sides = {self._term(side := _as_at(each, values)): side for each in player.borders}
            if (cube := self._solution(quantified, player, list(sides))) is None:
                return False, [sides[term] for term in player.solver.unsat_core()]
            player.borders.update({each: None for each in cube if _as_at(each, values) != each})

    def _solution(
        self, quantified: Quantified, player: _Player, assumed: list[Term]
    ) -> Cube | None:
        """A cube of the free variables throughout which the body has solutions."""
        body = quantified.body
        while self._check(player.solver, *assumed):
            model, cube = player.solver.model(), []
            values = self._values(model, body.variables)
            truths: dict[Formula, bool | None] = {}
            evaluate(body, lambda leaf: model[self._terms[leaf]], truths, self._effort)  # noqa: B023
            for leaf in implicant(body, truths):
                holds, reasons = self.explain(leaf, values)
                if not holds:
                    player.solver.add(Not(And(self._terms[leaf], self._term(all_of(*reasons)))))
                    break
                cube += reasons
            else:
                self._effort.counts["linear_projections"] += 1
                return _project(cube, quantified.bound, values, self._effort)
        return None


def _value(polynomial: Polynomial, values: Values) -> fmpq:
    return polynomial.body(*[values[variable] for variable in polynomial.variables])


def nearest_first(cube: Cube, values: Values) -> Cube:
    """By distance from a point. A far side is often redundant, and so cannot be crossed."""

    def squared_distance(side: Atom) -> fmpq:
        normal = sum(factor**2 for monomial, factor in side.polynomial.terms if monomial)
        return _value(side.polynomial, values) ** 2 / normal

    return sorted(cube, key=squared_distance)


def _as_at(comparison: Atom, values: Values) -> Atom:
    """An atom or its negation, whichever holds."""
    polynomial, relation = comparison
    holds = relation & relation_of(sign_of(_value(polynomial, values)))
    return comparison if holds else Atom(polynomial, ANY ^ relation)


def _project(cube: Cube, bound: Iterable[int], values: Values, effort: Effort) -> Cube:
    """Eliminate each variable by an equation, or by its nearest bound on the side that has fewer.

    There is a cube for each choice of bounds, so fewer choices make larger cubes.
    """
    values, rows = {**values, _ONE: fmpq(1)}, list[_Row]()

    def value(form: Mapping[int, fmpq]) -> fmpq:
        return sum((values[variable] * factor for variable, factor in form.items()), fmpq(0))

    kept, bound = [], list(bound)
    for each in dict.fromkeys(cube):
        if set(each.variables).isdisjoint(bound):
            kept.append(each)
            continue
        form = {monomial[0][0] if monomial else _ONE: c for monomial, c in each.polynomial.terms}
        if not each.relation & GT or (each.relation == NE and value(form) < 0):
            form = {variable: -factor for variable, factor in form.items()}
        rows.append((form, EQ if each.relation == EQ else GE if each.relation & EQ else GT))
    for variable in bound:
        effort.spend(1 + len(rows) // 4)
        own = [row for row in rows if variable in row[0]]
        rows = [row for row in rows if variable not in row[0]]
        sides = ([row for row in own if (row[0][variable] > 0) == lower] for lower in (True, False))
        if not (pivots := [row for row in own if row[1] == EQ] or min(sides, key=len)):
            continue
        pivot = min(pivots, key=lambda row: (value(row[0]) / abs(row[0][variable]), row[1] == GE))
        for row in own:
            if row is not pivot:
                rows.append(_resolve(row, pivot, variable))
    results = (atom(_polynomial(form), relation) for form, relation in rows)
    return list(dict.fromkeys([*kept, *(each for each in results if isinstance(each, Atom))]))


def _resolve(row: _Row, pivot: _Row, variable: int) -> _Row:
    form, relation = dict(row[0]), row[1]
    ratio = form[variable] / pivot[0][variable]
    for each, factor in pivot[0].items():
        form[each] = form.get(each, 0) - ratio * factor
    if pivot[1] == GT:  # the variable lies just within this bound
        relation = GE if ratio > 0 else GT
    return {each: factor for each, factor in form.items() if factor}, relation


def _polynomial(form: Mapping[int, fmpq]) -> Polynomial:
    return from_terms((() if v == _ONE else ((v, 1),), factor) for v, factor in form.items())
