from collections.abc import Iterable

from tollens._terms.term import Term

def conjuncts(formulas: Iterable[Term]) -> list[Term]:
    """Split rewritten formulas at `and`, and drop repeats."""
