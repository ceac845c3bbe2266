from tollens._budget import Budget
from tollens._terms.term import Term

def acyclic(candidates: dict[Term, Term], budget: Budget) -> dict[Term, Term]: ...
