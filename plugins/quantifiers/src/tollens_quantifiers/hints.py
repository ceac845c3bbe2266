"""Guesses at what a function is for all arguments, read off the axioms that mention it.

A guess is only ever a candidate: the model that it gives is checked like any other.
"""

from collections.abc import Iterator

from tollens import BOOL, Term
from tollens.plugin import AND, EQ, FALSE, ITE, NOT, OR, TRUE, is_declared, subterms
from tollens_quantifiers.axioms import Axiom, solved_forms
from tollens_quantifiers.formulas import BINDERS, is_number, occurrences

_MOST_HINTS = 200


def hints_of(axiom: Axiom) -> list[tuple[Term, Term]]:
    """Calls, each with a result that would satisfy a literal and uses only the call's variables."""
    hints = []
    for atom, truth in _literals(axiom.body):
        for call, result in _results(atom, truth):
            if is_declared(call.op) and call.has_variables:
                inside = occurrences([result], axiom.variables)
                if inside[result] <= set(call.args) and not any(
                    part.op is call.op or part.op in BINDERS for part in subterms([result])
                ):
                    hints.append((call, result))
        if len(hints) >= _MOST_HINTS:
            break
    return hints


def _literals(body: Term) -> Iterator[tuple[Term, bool]]:
    """The atoms, with the truth that helps the body, the outermost first."""
    queue, seen = [(body, True)], {body}
    for formula, truth in queue:
        if formula.op in (AND, OR, NOT, ITE):
            for arg in formula.args[formula.op is ITE :]:
                if arg not in seen:
                    seen.add(arg)
                    queue.append((arg, truth != (formula.op is NOT)))
        elif formula.has_variables:
            yield formula, truth


def _results(atom: Term, truth: bool) -> Iterator[tuple[Term, Term]]:
    if is_declared(atom.op):
        yield atom, TRUE if truth else FALSE
    elif len(atom.args) != 2 or atom.op in BINDERS:
        return
    elif is_number(atom.args[0].sort) and (atom.op is EQ or atom.op.theory == "lra"):
        for call, result in solved_forms(atom):
            yield from [(call, result)] if truth else [(call, result + 1), (call, result - 1)]
    elif atom.op is EQ and (truth or atom.args[0].sort is BOOL):
        for call, result in solved_forms(atom):
            yield call, result if truth else NOT(result)
