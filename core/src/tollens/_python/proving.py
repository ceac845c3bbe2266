"""Questions about validity, which are questions about satisfiability turned round."""

from collections.abc import Iterable
from typing import Any

from tollens._budget import Budget
from tollens._errors import SortError, UndecidedError
from tollens._models.model import Model
from tollens._passes.rewriter import Rewriter
from tollens._solver.result import sat, unknown
from tollens._solver.solver import Solver
from tollens._terms.boolean import EQ, NOT
from tollens._terms.term import Term


class Judgement:
    """True if the claim holds in every model. Otherwise it has one in which it does not."""

    def __init__(self, counterexample: Model | None) -> None:
        self.counterexample = counterexample

    def __bool__(self) -> bool:
        return self.counterexample is None

    def __repr__(self) -> str:
        return "proved" if self else f"counterexample: {self.counterexample}"


def entails(
    premises: Term | Iterable[Term | bool], conclusion: Term | bool, **options: Any
) -> Judgement:
    """Whether the conclusion holds wherever the premises do. Keywords go to `Solver`.

    It raises UndecidedError where the solver answers `unknown`.
    """
    solver = Solver(**options)
    solver.add(premises, NOT(solver._formula(conclusion)))
    result = solver.check()
    if result is unknown:
        raise UndecidedError(f"neither proved nor refuted: {solver.reason_unknown}")
    return Judgement(solver.model() if result is sat else None)


def prove(claim: Term | bool, **options: Any) -> Judgement:
    """Whether a formula holds whatever values its constants take."""
    return entails((), claim, **options)


def equivalent(left: object, right: object, **options: Any) -> Judgement:
    """Whether two formulas, or two terms of any one sort, always have the same value."""
    return prove(EQ(left, right), **options)


def simplify(term: Term) -> Term:
    """An equal term, by the rewrite rules that the solver applies before it searches."""
    if not isinstance(term, Term):
        raise SortError(f"simplify takes a term, not {term!r}")
    return Rewriter(Budget())(term)
