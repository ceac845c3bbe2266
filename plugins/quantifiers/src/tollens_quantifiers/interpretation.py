"""A total model, from the candidate's finitely many facts (Ge and de Moura, 2009).

A function agrees with its relevant applications. Elsewhere it follows a hint, or else takes its
value at a nearby point of its table.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from tollens import Sort, Term, substitute
from tollens.plugin import (
    AND,
    EQ,
    FORALL,
    IMPLIES,
    ITE,
    OR,
    ModelBuilder,
    Operator,
    Variable,
    bind,
    binding,
    is_declared,
    subterms,
    value_term,
)
from tollens_quantifiers.formulas import BINDERS, is_number
from tollens_quantifiers.relevancy import Relevancy

_Entries = Sequence[tuple[tuple[Any, ...], Any]]


class Formula(NamedTuple):
    parameters: tuple[Term, ...]
    body: Term


class Interpretation:
    def __init__(
        self,
        model: ModelBuilder,
        relevancy: Relevancy,
        universes: Mapping[Sort, Collection[Term]],
        recursive: Collection[Operator],
        poll: Callable[[], None],
    ) -> None:
        """Functions that are `recursive` stay uninterpreted, beyond their relevant applications."""
        self._model, self._relevancy, self._recursive = model, relevancy, recursive
        self.universes, self._poll = universes, poll
        self.functions: dict[Operator, Formula] = {}
        self._entries: defaultdict[Operator, list[Term]] = defaultdict(list)
        for term in relevancy.terms:
            if is_declared(term.op):
                self._entries[term.op].append(term)

    def follow(self, hints: Mapping[Operator, tuple[Term, Term]]) -> None:
        """Interpret functions by these hints, apart from some that would close a cycle."""
        needs = {
            function: {part.op for part in subterms([result]) if is_declared(part.op)}
            for function, (_, result) in hints.items()
        }
        needs = {each: used for each, used in needs.items() if used.isdisjoint(self._recursive)}
        while needs:
            ready = [function for function, used in needs.items() if used.isdisjoint(needs)]
            if not ready:
                self.function(needs.popitem()[0])
            for function in ready:
                del needs[function]
                call, result = hints[function]
                parameters = _parameters(function)
                pairs = zip(call.args, parameters, strict=True)
                known = {arg: each for arg, each in pairs if arg.has_variables and not arg.args}
                self._define(function, parameters, self.apply(result, known)[result])

    def function(self, function: Operator) -> Formula:
        if function not in self.functions:
            self._define(function, _parameters(function), None)
        return self.functions[function]

    def _define(self, function: Operator, parameters: tuple[Term, ...], hint: Term | None) -> None:
        value, sort = self._model.value, _rank(function)[-1]
        table = {tuple(map(value, each.args)): value(each) for each in self._entries[function]}
        if not table and hint is None:
            hint = value_term(next(sort.values()), sort)
        body = _decision_tree(list(table.items()), parameters, sort, hint)
        self.functions[function] = Formula(parameters, body)

    def apply(self, root: Term, known: Mapping[Term, Term]) -> dict[Term, Term]:
        """What each subterm is, in this model, given what some variables are."""
        new = dict(known)
        for term in subterms([root], set(known)):
            self._poll()
            if term.is_constant or self._is_fixed(term):
                new[term] = self._value_of(term)
            elif not term.args:
                new[term] = term
            elif is_declared(term.op) and term.op not in self._recursive:
                parameters, body = self.function(term.op)
                pairs = zip(parameters, term.args, strict=True)
                new[term] = substitute(body, {parameter: new[arg] for parameter, arg in pairs})
            elif term.op in BINDERS:
                variables, body, _ = binding(term)
                connective = IMPLIES if term.op is FORALL else AND
                new[term] = bind(
                    term.op, variables, connective(self.range(variables), new[body]), ()
                )
            else:
                new[term] = term.with_args([new[arg] for arg in term.args])
        return new

    def _is_fixed(self, term: Term) -> bool:
        return term in self._relevancy and term in self._model and not term.has_variables

    def _value_of(self, term: Term) -> Term:
        value = self._model.value(term) if term in self._model else next(term.sort.values())
        return value_term(value, term.sort)

    def range(self, terms: Sequence[Term]) -> Term:
        """That each of these is in its sort's universe."""
        finite = [term for term in terms if term.sort in self.universes]
        return AND(
            *(OR(*(EQ(term, each) for each in self.universes[term.sort])) for term in finite)
        )


def _rank(function: Operator) -> tuple[Sort, ...]:
    assert isinstance(function.rank, tuple)
    return function.rank


def _parameters(function: Operator) -> tuple[Term, ...]:
    return tuple(Variable("x", sort) for sort in _rank(function)[:-1])


def _decision_tree(
    entries: _Entries, parameters: Sequence[Term], sort: Sort, hint: Term | None
) -> Term:
    """Built from the last parameter to the first. Branches with the same result are joined."""
    trees = {args: value_term(result, sort) for args, result in entries}
    for parameter in reversed(parameters):
        groups: defaultdict[tuple[Any, ...], dict[Any, Term]] = defaultdict(dict)
        for args, tree in trees.items():
            groups[args[:-1]][args[-1]] = tree
        trees = {args: _choice(parameter, branches, hint) for args, branches in groups.items()}
    result = trees.get((), hint)
    assert result is not None
    return result


def _choice(parameter: Term, branches: dict[Any, Term], hint: Term | None) -> Term:
    if hint is None and is_number(parameter.sort):
        points = sorted(branches)
        tree = branches[points[0]]
        for before, point in pairwise(points):
            if branches[point] is not branches[before]:
                tree = ITE(parameter >= value_term(point, parameter.sort), branches[point], tree)
        return tree
    tree = otherwise = Counter(branches.values()).most_common(1)[0][0] if hint is None else hint
    for point, branch in branches.items():
        if branch is not otherwise:
            tree = ITE(EQ(parameter, value_term(point, parameter.sort)), branch, tree)
    return tree
