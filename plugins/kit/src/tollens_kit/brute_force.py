"""Evaluates formulas in many small interpretations, with nothing but the operators' evaluators.

An interpretation that satisfies a problem proves it satisfiable. Finding none proves nothing, and
need not: a solver that answers `sat` shows a model.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod
from random import Random
from typing import Any

from tollens import Sort, Term, substitute
from tollens.plugin import (
    AND,
    DISTINCT,
    EQ,
    EXISTS,
    FORALL,
    IMPLIES,
    ITE,
    NOT,
    OR,
    UNSPECIFIED,
    XOR,
    Operator,
    binding,
    is_declared,
    subterms,
    value_term,
)

_MOST_ROWS = 96

_CORE: dict[Operator, Any] = {
    NOT: lambda term, value: not value,
    AND: lambda term, *values: all(values),
    OR: lambda term, *values: any(values),
    XOR: lambda term, *values: sum(values) % 2 == 1,
    IMPLIES: lambda term, *values: values[-1] or not all(values[:-1]),
    EQ: lambda term, *values: values.count(values[0]) == len(values),
    DISTINCT: lambda term, *values: len(set(values)) == len(values),
    ITE: lambda term, condition, then, otherwise: then if condition else otherwise,
}


def without_quantifiers(root: Term) -> Term:
    """Each quantifier written out over all the values of its sorts, which must be finite."""
    new: dict[Term, Term] = {}
    for term in subterms([root]) if root.has_variables else ():
        if term.op not in (FORALL, EXISTS):
            new[term] = term.with_args(new[arg] for arg in term.args)
            continue
        variables, body, _ = binding(term)
        if not all(each.sort.cardinality for each in variables):
            raise TypeError("brute force can quantify over finite sorts alone")
        domains = ([value_term(x, each.sort) for x in each.sort.values()] for each in variables)
        cases = (dict(zip(variables, row, strict=True)) for row in product(*domains))
        new[term] = (AND if term.op is FORALL else OR)(*(substitute(new[body], c) for c in cases))
    return new.get(root, root)


class Table:
    """A row for each interpretation: all of them if they are few, and otherwise a sample."""

    def __init__(
        self, constants: Sequence[Term], values: Mapping[Sort, Sequence[Any]], random: Random
    ) -> None:
        domains = [values[constant.sort] for constant in constants]
        if prod(map(len, domains)) <= _MOST_ROWS:
            rows = list(product(*domains))
        else:
            rows = [tuple(map(random.choice, domains)) for _ in range(_MOST_ROWS)]
        self.size = len(rows)
        self._values, self._random = values, random
        self._columns = {each: [row[at] for row in rows] for at, each in enumerate(constants)}
        self._results: dict[tuple[Any, ...], Any] = {}  # of declared functions

    def column(self, root: Term) -> list[Any]:
        """A term's value in each row."""
        root = without_quantifiers(root)
        for term in subterms([root]):
            if term not in self._columns:
                self._columns[term] = self._evaluate(term)
        return self._columns[root]

    def witness(self, formulas: Iterable[Term]) -> int | None:
        """A row in which all these hold."""
        columns = [self.column(formula) for formula in formulas]
        return next((row for row in range(self.size) if all(each[row] for each in columns)), None)

    def describe(self, row: int, formulas: Iterable[Term]) -> str:
        parts = subterms(map(without_quantifiers, formulas))
        unknowns = [part for part in parts if part.is_constant or is_declared(part.op)]
        return ", ".join(f"{each} = {each.sort.show(self.column(each)[row])}" for each in unknowns)

    def _evaluate(self, term: Term) -> list[Any]:
        if term.is_value:
            return [term.value] * self.size
        columns = [self._columns[arg] for arg in term.args]
        rows = list(zip(*columns, strict=True)) if columns else [()] * self.size
        if is_declared(term.op):
            return [self._result(term, row, args) for row, args in enumerate(rows)]
        evaluate = _CORE.get(term.op) or term.op.evaluate
        if evaluate is None:
            raise TypeError(f"the operator {term.name} has no evaluator")
        results = {args: evaluate(term, *args) for args in set(rows)}
        first = next(term.sort.values()) if term.op.partial else None
        return [first if results[args] is UNSPECIFIED else results[args] for args in rows]

    def _result(self, term: Term, row: int, args: tuple[Any, ...]) -> Any:
        key = term.op, row, args
        if key not in self._results:
            self._results[key] = self._random.choice(self._values[term.sort])
        return self._results[key]
