"""The model: exact values for lra's unknowns, in place of those of its simplex."""

from collections.abc import Generator, Mapping
from typing import Any

from tollens import Term
from tollens_lra import MONOMIAL, REAL, LraTheory, linear_form
from tollens_rcf.algebraic import Real
from tollens_rcf.effort import Effort
from tollens_rcf.formula import unwind
from tollens_rcf.signature import ROOT


class Valuation:
    def __init__(self, values: Mapping[int, Real], arithmetic: LraTheory, effort: Effort) -> None:
        """An unknown that has none of these values is free, and keeps the simplex's."""
        self._values, self._arithmetic, self._effort = values, arithmetic, effort
        self._known: dict[Term, Any] = {}

    def __call__(self, unknown: Term) -> Any:
        return unwind(self._step, unknown, self._known, self._effort)

    def _step(self, unknown: Term) -> Generator[Term, Any, Any]:
        if unknown.op is ROOT:
            return unknown.indices[0]
        if unknown.sort is REAL and unknown.id in self._values:
            return self._values[unknown.id]
        if unknown.op is not MONOMIAL:
            return self._arithmetic.simplex_value(unknown)
        product = 1
        for factor in unknown.args:
            form, total = linear_form(factor)
            for each, coefficient in form.items():
                total += coefficient * (yield each)
            product *= total  # type: ignore[assignment]
        return product
