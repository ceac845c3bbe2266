"""Eliminating arithmetic quantifiers from within another, where instances alone would not end.

An `exists` is the disjunction of enough of its instances. Projection finds one more for as long as
the body can be true while the instances so far are false (Monniaux, 2008).
"""

from collections.abc import Sequence

from tollens import BOOL, FreshConst, Term, sat, substitute, unsat
from tollens.plugin import EXISTS, NOT, OR, Context, binding, subterms, value_term
from tollens_quantifiers.formulas import BINDERS, is_number

_MOST_CASES = 200


def solvable(variables: Sequence[Term], parts: Sequence[Term]) -> list[Term]:
    """The variables that occur among these subterms in linear arithmetic alone."""
    numbers = {variable for variable in variables if is_number(variable.sort)}
    if not numbers or any(part.op in BINDERS for part in parts):
        return []
    from tollens_quantifiers.projection import is_transparent

    opaque = [
        part
        for part in parts
        if part.has_variables and part.op.theory and part.args and not is_transparent(part)
    ]
    stuck = set(subterms(opaque))
    return [variable for variable in variables if variable in numbers and variable not in stuck]


def eliminate_inner(body: Term, context: Context) -> Term:
    """An equivalent formula, without the quantifiers that can be eliminated."""
    parts = subterms([body])
    if not any(part.op in BINDERS for part in parts):
        return body
    new: dict[Term, Term] = {}
    for part in parts:
        args = [new[arg] for arg in part.args]
        new[part] = part.with_args(args) if part.has_variables and args else part
        if part.op in BINDERS:
            new[part] = _eliminated(new[part], context)
    return new[body]


def _eliminated(quantifier: Term, context: Context) -> Term:
    bound, body, _ = binding(quantifier)
    body = context.rewrite(body if quantifier.op is EXISTS else NOT(body))
    parts = subterms([body])
    numbers, flags = solvable(bound, parts), [each for each in bound if each.sort is BOOL]
    if not numbers or len(numbers) + len(flags) < len(bound):
        return quantifier
    from tollens_quantifiers.projection import project

    variables = [*bound, *(part for part in parts if part.has_variables and not part.args)]
    constants = {variable: FreshConst(variable.sort) for variable in variables}
    body = context.rewrite(substitute(body, constants))
    solver, cases = context.solver(), list[Term]()
    solver.add(body)
    while (answer := solver.check()) is sat and len(cases) < _MOST_CASES:
        model = solver.model()
        terms = project(body, [constants[n] for n in numbers], model.__getitem__, context.poll)
        choices = {constants[flag]: value_term(model[constants[flag]], BOOL) for flag in flags}
        cases.append(context.rewrite(substitute(substitute(body, terms), choices)))
        solver.add(NOT(cases[-1]))
    context.poll()
    if answer is not unsat:
        return quantifier
    found = substitute(OR(*cases), {constant: each for each, constant in constants.items()})
    return found if quantifier.op is EXISTS else NOT(found)
