"""The check that every `sat` passes: the problem as it was given, evaluated in the model."""

from collections.abc import Iterable

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._models.model import Model
from tollens._terms.term import Term


def flaw(model: Model, formulas: Iterable[Term], cnfs: Iterable[Cnf], budget: Budget) -> str | None:
    """A sentence on what the model falsifies, if anything. Quantified formulas are passed over."""
    for formula in formulas:
        if not formula.has_variables and model._evaluate(formula, budget) is not True:
            return f"a bug in Tollens or a plugin: the model falsifies {formula!s:.200}"
    values = model._assignments
    if not all(cnf in values and cnf._holds(values[cnf]) for cnf in cnfs):
        return "a bug in Tollens: the model falsifies a clause"
    return None
