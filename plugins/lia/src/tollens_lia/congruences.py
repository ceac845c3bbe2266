"""A pass: what the cases of a clause agree on, modulo some number.

If `x = t or x = t + 8`, then `x = t + 8 k` for a fresh `k`. With that substituted, divisibility
arguments go through once, and not again for every combination of cases.
"""

from math import gcd

from tollens import FreshConst, Term
from tollens.plugin import EQ, OR, Batch
from tollens_lia.signature import INT
from tollens_lra import linear_form, linear_term

_Form = dict[Term | None, int]  # the constant is under None
_LONGEST_FORM = 32


def solve_congruences(batch: Batch) -> None:
    solved: dict[Term | None, _Form] = {}
    used: set[Term | None] = set()
    for clause in batch.assertions:
        if clause.op is not OR or not all(map(_is_integer_equation, clause.args)):
            continue
        batch.poll()
        cases = [_substituted(equation, solved) for equation in clause.args]
        if len(cases[0]) > _LONGEST_FORM:
            continue
        for unknown in [key for key in reversed(cases[0]) if key not in used]:
            if unknown is None or not all(abs(case.get(unknown, 0)) == 1 for case in cases):
                continue
            first, *others = [_solved_for(unknown, case) for case in cases]
            modulus = gcd(
                *(
                    first.get(key, 0) - other.get(key, 0)
                    for other in others
                    for key in first.keys() | other.keys()
                )
            )
            if modulus > 1 and batch.is_free(unknown):
                solved[unknown] = {**first, FreshConst(INT, "case"): modulus}
                used.update(solved[unknown])
                break
    batch.eliminate(
        {unknown: _term(form) for unknown, form in solved.items() if unknown is not None}
    )


def _is_integer_equation(atom: Term) -> bool:
    return atom.op is EQ and atom.args[0].sort is INT


def _substituted(equation: Term, solved: dict[Term | None, _Form]) -> _Form:
    coefficients, constant = linear_form(*equation.args)
    form: _Form = {None: int(constant)}
    for unknown, coefficient in coefficients.items():
        for key, factor in solved.get(unknown, {unknown: 1}).items():
            form[key] = form.get(key, 0) + int(coefficient) * factor
    return {key: each for key, each in form.items() if each}


def _solved_for(unknown: Term, form: _Form) -> _Form:
    return {key: -each * form[unknown] for key, each in form.items() if key is not unknown}


def _term(form: _Form) -> Term:
    unknowns = [key for key in form if key is not None]
    return linear_term({key: form[key] for key in unknowns}, form.get(None, 0), INT)
