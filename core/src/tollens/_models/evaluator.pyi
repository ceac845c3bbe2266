from typing import Any

from tollens._budget import Budget
from tollens._models.model import Tables
from tollens._terms.term import Term

class Evaluator:
    formulas: dict[Any, Any]
    def __init__(
        self, constants: dict[Term, Any], definitions: dict[Term, Term], tables: Tables
    ) -> None: ...
    def __call__(self, root: Term, budget: Budget | None = None) -> Any: ...
