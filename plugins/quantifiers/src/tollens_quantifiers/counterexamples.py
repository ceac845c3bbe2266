"""Checking axioms against a total model. A second solver looks for values that falsify each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from tollens import (
    BOOL,
    FreshConst,
    Model,
    Solver,
    Sort,
    Term,
    TollensError,
    sat,
    substitute,
    unsat,
)
from tollens.plugin import EQ, OR, Context, ModelBuilder, subterms, value_term
from tollens_quantifiers.axioms import Axiom, Binding
from tollens_quantifiers.formulas import is_number, negation
from tollens_quantifiers.interpretation import Interpretation
from tollens_quantifiers.universes import is_declared_sort

_MOST_PREFERRED = 200
_NESTED_ROUNDS = 30


class Undecided(Exception):
    """The argument says why an axiom could not be checked."""


class Counterexamples:
    def __init__(
        self,
        context: Context,
        model: ModelBuilder,
        terms: Sequence[Term],
        any_term: Callable[[Sort], Term],
    ) -> None:
        """Instances are made of `terms` where they can be, the earlier the better."""
        self._context, self._model, self._terms, self._any_term = context, model, terms, any_term
        self._names: dict[Sort, dict[Any, Term]] = {}

    def find(self, axiom: Axiom, interpretation: Interpretation) -> Binding | None:
        """Terms for values at which the axiom is false, or None if it holds."""
        constants = {variable: FreshConst(variable.sort) for variable in axiom.variables}
        meanings = interpretation.apply(axiom.body, constants)
        solved = dict.fromkeys(axiom.solvable)
        others = [variable for variable in axiom.variables if variable not in solved]
        solver = self._context.solver(quantifier_rounds=_NESTED_ROUNDS)
        solver.add(negation(meanings[axiom.body]), interpretation.range([*constants.values()]))
        if (found := self._solve(solver)) is None:
            return None
        unnamed = [
            each
            for each in others
            if is_number(each.sort) and found[constants[each]] not in self._points[each.sort]
        ]
        if unnamed:  # points that the tables have already make no new terms
            numbers = [constants[each] for each in others if is_number(each.sort)]
            if solver.check(*map(self._is_point, numbers)) is sat:
                found, unnamed = solver.model(), []
        if unnamed and not axiom.is_nested:
            bounds = self._binding(axiom, solved | dict.fromkeys(unnamed), meanings, found)
            if bounds not in axiom.instances:
                return bounds
        return self._binding(axiom, solved, meanings, found)

    def _solve(self, solver: Solver) -> Model | None:
        try:
            answer = solver.check()
        except TollensError as error:
            raise Undecided(str(error)) from error
        self._context.poll()
        if answer is not sat and answer is not unsat:
            raise Undecided(solver.reason_unknown)
        return solver.model() if answer is sat else None

    def _binding(
        self, axiom: Axiom, solved: dict[Term, None], meanings: dict[Term, Term], found: Model
    ) -> Binding:
        terms = {
            variable: self._name(found[meanings[variable]], variable.sort)
            for variable in axiom.variables
            if variable not in solved
        }
        if solved:
            from tollens_quantifiers.projection import project

            meanings[goal := negation(axiom.body)] = negation(meanings[axiom.body])
            projected = project(
                goal, list(solved), lambda t: found[meanings[t]], self._context.poll
            )
            terms |= {variable: substitute(term, terms) for variable, term in projected.items()}
        return tuple(terms[variable] for variable in axiom.variables)

    @cached_property
    def _points(self) -> defaultdict[Sort, dict[Any, Term]]:
        """The numbers that functions and arrays are applied to."""
        points: defaultdict[Sort, dict[Any, Term]] = defaultdict(dict)
        for term in self._terms:
            if term.op.theory not in (None, "lra", "lia"):
                for arg in term.args:
                    if is_number(arg.sort):
                        points[arg.sort].setdefault(self._model.value(arg), arg)
        return points

    def _is_point(self, constant: Term) -> Term:
        points = list(self._points[constant.sort])[:_MOST_PREFERRED]
        return OR(*(EQ(constant, value_term(point, constant.sort)) for point in points))

    def _name(self, value: Any, sort: Sort) -> Term:
        """A term with this value. It never spells out an element, since a sort may have few."""
        if is_number(sort) and value in self._points[sort]:
            return self._points[sort][value]
        if is_number(sort) or sort is BOOL:
            return value_term(value, sort)
        if sort not in self._names:
            own = [term for term in reversed(self._terms) if term.sort is sort]
            self._names[sort] = {self._model.value(term): term for term in own}
        if value in self._names[sort]:
            return self._names[sort][value]
        if is_declared_sort(sort):
            return self._any_term(sort)
        term = value_term(value, sort)
        elements = [part for part in subterms([term]) if is_declared_sort(part.sort)]
        return substitute(term, {each: self._name(each.value, each.sort) for each in elements})
