"""A quantifier that holds for all values, as clauses that are ready to be instantiated."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TypeAlias

from tollens import BOOL, Term, substitute
from tollens.plugin import (
    EQ,
    EXISTS,
    FALSE,
    FORALL,
    NOT,
    OR,
    TRUE,
    Context,
    Variable,
    binding,
    subterms,
)
from tollens_quantifiers.elimination import eliminate_inner, solvable
from tollens_quantifiers.formulas import (
    BINDERS,
    conjuncts,
    disjuncts,
    is_number,
    negation,
    occurrences,
)
from tollens_quantifiers.signature import DEFINES

Binding: TypeAlias = tuple[Term, ...]
"""A ground term for each of an axiom's variables."""


class Axiom:
    """Wherever the literal `guard` is true, `body` holds for all values of `variables`."""

    def __init__(
        self,
        source: Term,
        guard: int,
        variables: Sequence[Term],
        body: Term,
        patterns: Sequence[Term] = (),
    ) -> None:
        self.source, self.guard, self.body, self.patterns = source, guard, body, patterns
        self.occurrences = occurrences([body, *patterns], variables)
        self.variables = tuple(each for each in variables if each in self.occurrences)
        self.instances: dict[Binding, Term] = {}

    @cached_property
    def parts(self) -> list[Term]:
        return subterms([self.body])

    @cached_property
    def is_nested(self) -> bool:
        return any(part.op in BINDERS for part in self.parts)

    @cached_property
    def solvable(self) -> list[Term]:
        return solvable(self.variables, self.parts)

    @property
    def is_arithmetic(self) -> bool:
        return all(each.sort is BOOL for each in set(self.variables).difference(self.solvable))


class Definition(Axiom):
    """The axiom that `call`, a declared function applied to the variables, is `result`."""

    def __init__(self, source: Term, guard: int, call: Term, result: Term) -> None:
        super().__init__(source, guard, call.args, EQ(call, result))
        self.call, self.result = call, result


def axioms_of(quantifier: Term, context: Context) -> list[Axiom]:
    """What a true `forall` or a false `exists` says."""
    variables, body, patterns = _opened(quantifier)
    guard = context.literal(quantifier) * (1 if quantifier.op is FORALL else -1)
    if body.op is DEFINES:
        return [Definition(quantifier, guard, *body.args)]
    body = context.rewrite(eliminate_inner(body, context))
    if patterns:
        return [Axiom(quantifier, guard, variables, body, patterns)]
    clauses = _clauses(variables, body, context)
    return [Axiom(quantifier, guard, bound, clause) for bound, clause in clauses]


def _opened(quantifier: Term) -> tuple[list[Term], Term, list[Term]]:
    """Its parts, read as universal, over new variables so that nothing can capture them."""
    variables, body, patterns = binding(quantifier)
    fresh = {each: Variable(str(each.name).rpartition("!")[0], each.sort) for each in variables}
    body = substitute(body if quantifier.op is FORALL else negation(body), fresh)
    return list(fresh.values()), body, [substitute(pattern, fresh) for pattern in patterns]


def _clauses(
    variables: list[Term], body: Term, context: Context
) -> Iterator[tuple[list[Term], Term]]:
    pending = [(variables, body)]
    while pending:
        context.poll()
        variables, body = pending.pop()
        body = context.rewrite(body)
        literals = disjuncts(body)
        if len(parts := conjuncts(body)) > 1:
            pending += [(variables, part) for part in reversed(parts)]
        elif (inner := next(filter(_is_plain_universal, literals), None)) is not None:
            more, opened, _ = _opened(inner.args[0] if inner.op is NOT else inner)
            others = [literal for literal in literals if literal is not inner]
            pending.append((variables + more, OR(*others, opened)))
        elif solution := _solution(literals, set(variables)):
            pending.append((variables, substitute(body, solution)))
        elif body is not TRUE:
            yield variables, body


def _is_plain_universal(literal: Term) -> bool:
    atom, wanted = (literal.args[0], EXISTS) if literal.op is NOT else (literal, FORALL)
    return atom.op is wanted and not binding(atom).patterns


def _solution(literals: list[Term], variables: set[Term]) -> dict[Term, Term]:
    """Where a clause holds unless a variable has one value, that is the only case to state."""
    for literal in literals:
        atom = negation(literal)
        if literal in variables:
            return {literal: FALSE}
        if atom in variables:
            return {atom: TRUE}
        if literal.op is EQ and literal.args[0].sort is BOOL:
            atom = EQ(literal.args[0], negation(literal.args[1]))
        if atom.op is EQ:
            for unknown, term in solved_forms(atom):
                if unknown in variables and unknown not in set(subterms([term])):
                    return {unknown: term}
    return {}


def solved_forms(atom: Term) -> Iterator[tuple[Term, Term]]:
    """Each (unknown, term) such that, where they are equal, so are the atom's two sides."""
    left, right = atom.args
    if not is_number(left.sort):
        yield from ((left, right), (right, left))
        return
    from tollens_lra import linear_form, linear_term

    form, constant = linear_form(left, right)
    for unknown, factor in form.items():
        if unknown.sort is left.sort and abs(factor) == 1:
            rest = {other: -each * factor for other, each in form.items() if other is not unknown}
            yield unknown, linear_term(rest, -constant * factor, left.sort)
