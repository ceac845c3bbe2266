"""The canoniser and the solver with which linear arithmetic takes part in Shostak's method."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd, lcm

from tollens import FreshConst, Sort, Term
from tollens_lra.linear import divided, linear_form, linear_term, plain
from tollens_lra.signature import REAL
from tollens_lra.sorts import Number


def canonize(term: Term, solved: Callable[[Term], Term]) -> Term:
    """The sum, in order, that results when each unknown gives way to its solved form."""
    form, constant = linear_form(term)
    total: dict[Term, Number] = {}
    for unknown, factor in form.items():
        inner, offset = linear_form(solved(unknown))
        constant += factor * offset
        for leaf, coefficient in inner.items():
            total[leaf] = total.get(leaf, 0) + factor * coefficient
    kept = {leaf: plain(coefficient) for leaf, coefficient in total.items() if coefficient}
    return linear_term(kept, plain(constant), term.sort)


def solve(left: Term, right: Term) -> list[tuple[Term, Term]] | None:
    """Substitutions, to apply in order, that say just what `left = right` does; or None."""
    form, constant = linear_form(left, right)
    if not form:
        return None if constant else []
    if reals := [unknown for unknown in form if unknown.sort is REAL]:
        pivot = max(reals, key=lambda unknown: unknown.id)
        return [_isolated(pivot, form, constant, REAL)]
    scale = lcm(*(Fraction(number).denominator for number in (*form.values(), constant)))
    return _solve_whole({key: int(form[key] * scale) for key in form}, int(constant * scale))


def _isolated(
    pivot: Term, form: dict[Term, Number], constant: Number, sort: Sort
) -> tuple[Term, Term]:
    divisor = -form[pivot]
    rest = {key: divided(form[key], divisor) for key in form if key is not pivot}
    return pivot, linear_term(rest, divided(constant, divisor), sort)


def _solve_whole(form: dict[Term, int], constant: int) -> list[tuple[Term, Term]] | None:
    """Euclid's algorithm on the coefficients, with a new parameter at each step, until one is 1."""
    common = gcd(*form.values())
    if constant % common:
        return None
    form, constant = {key: form[key] // common for key in form}, constant // common
    substitutions: list[tuple[Term, Term]] = []
    while True:
        pivot = min(form, key=lambda unknown: (abs(form[unknown]), -unknown.id))
        if abs(form[pivot]) == 1:
            return [*substitutions, _isolated(pivot, {**form}, constant, pivot.sort)]
        least, parameter = form.pop(pivot), FreshConst(pivot.sort, "parameter")
        quotients: dict[Term, Number] = {
            key: -(form[key] // least) for key in form if form[key] // least
        }
        quotients[parameter] = 1
        substitutions.append((pivot, linear_term(quotients, -(constant // least), pivot.sort)))
        form = {parameter: least, **{key: form[key] % least for key in form if form[key] % least}}
        constant %= least
