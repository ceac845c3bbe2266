"""Quantifier elimination, for `get-qe` and for Python."""

from __future__ import annotations

from tollens import BOOL, SortError, Term, TollensError
from tollens.plugin import Budget, Interpreter, Interrupted
from tollens_rcf.covering import Covering
from tollens_rcf.description import describe, size
from tollens_rcf.effort import Effort
from tollens_rcf.formula import Formula, all_of, has_quantifier, is_linear, negation
from tollens_rcf.linear import LinearQuantifiers
from tollens_rcf.plugin import THEORIES, is_about_reals
from tollens_rcf.translation import TooLarge, Translation, divides_variable

_MOST_ATOMS = 200, 5000  # that virtual substitution may make, at the first try and the last
_POLISHING_STEPS = 30_000


def eliminate_quantifiers(formula: Term, *, timeout: float | None = None) -> Term:
    """An equivalent formula without quantifiers, for one about reals and Booleans.

    Raises TimeoutError after `timeout` seconds.
    """
    if not isinstance(formula, Term) or formula.sort is not BOOL:
        raise SortError(f"expected a formula, of sort Bool, but got {formula!r:.200}")
    budget = Budget()
    budget.start(timeout, None)
    try:
        return _eliminate(formula, Effort(budget))
    except Interrupted as stop:
        if str(stop) == "interrupted":
            raise KeyboardInterrupt from None
        raise TimeoutError(f"the quantifiers were not eliminated in {timeout} seconds") from None


def get_qe(script: Interpreter) -> str:
    formula = script.reader.term(BOOL)
    script.reader.close()
    return repr(_eliminate(formula, Effort(script.budget)))


def _eliminate(term: Term, effort: Effort) -> Term:
    if not is_about_reals(term):
        others = " and ".join(sorted(term.theories - THEORIES))
        raise TollensError(f"elimination takes formulas over Real and Bool, but this has {others}")
    hope = int(divides_variable(term))
    try:
        for most_atoms in _MOST_ATOMS:
            translation = Translation(effort, most_atoms, opens_all=True)
            formula = translation.formula(term, hope=hope)
            if is_linear(formula) or not has_quantifier(formula):
                break
        if hope:
            doubt = all_of(formula, negation(translation.formula(term, hope=-1), effort))
            if Covering(effort).search(doubt.variables, [doubt]) is None:
                raise TollensError("this formula depends on dividing a bound variable by zero")
        return translation.term(_shortest(formula, effort))
    except TooLarge as limit:
        raise TollensError(str(limit)) from None
    except RecursionError:
        raise TollensError("the quantifiers alternate too often") from None


def _shortest(formula: Formula, effort: Effort) -> Formula:
    if has_quantifier(formula):
        if not is_linear(formula):
            return describe(formula, effort)
        formula = LinearQuantifiers(effort).eliminate(formula)
    elif is_linear(formula):
        with effort.allowance(_POLISHING_STEPS):
            formula = min(formula, LinearQuantifiers(effort).eliminate(formula), key=size)
    with effort.allowance(_POLISHING_STEPS):
        return min(formula, describe(formula, effort), key=size)
    return formula
