"""Choosing triggers: sets of terms that mention every variable, and whose matches are instances.

Without `:pattern`, the choice is that of Simplify (Detlefs, Nelson and Saxe, 2005): the smallest
applications that have all the variables, or else a few sets that have them together.
"""

from collections.abc import Sequence

from tollens import Term
from tollens.plugin import Context
from tollens_quantifiers.axioms import Axiom, Definition
from tollens_quantifiers.formulas import BINDERS, NO_VARIABLES, outer_subterms

_MOST_SETS = 3
_MOST_NODES = 60  # with variables, in one trigger, written out as a tree


def choose_triggers(axiom: Axiom, context: Context) -> list[Sequence[Term]]:
    if isinstance(axiom, Definition):
        return [[axiom.call]]
    occurrences, wanted = axiom.occurrences, frozenset(axiom.variables)
    sizes: dict[Term, int] = {}
    for term, variables in occurrences.items():
        own = _MOST_NODES + 1 if term.op in BINDERS else 1
        sizes[term] = min(own + sum(map(sizes.__getitem__, term.args)), 999) if variables else 0

    def is_usable(term: Term) -> bool:
        return bool(sizes[term] and term.args and term.op.theory and context.owns(term))

    def is_complete(trigger: Sequence[Term]) -> bool:
        covered = NO_VARIABLES.union(*(occurrences[term] for term in trigger))
        return covered == wanted and sum(sizes[term] for term in trigger) <= _MOST_NODES

    given = [[term for term in pattern.args if sizes[term]] for pattern in axiom.patterns]
    if usable := [each for each in given if all(map(is_usable, each)) and is_complete(each)]:
        return list(usable)
    candidates = []
    covered: dict[Term, frozenset[Term]] = {}  # the most variables that a candidate within has
    for term in outer_subterms(axiom.body):
        inner = max((covered.get(arg, NO_VARIABLES) for arg in term.args), key=len, default=None)
        covered[term] = inner or NO_VARIABLES
        if sizes[term] <= _MOST_NODES and is_usable(term) and occurrences[term] != inner:
            candidates.append(term)
            covered[term] = occurrences[term]
    if singles := [term for term in candidates if occurrences[term] == wanted]:
        return [[term] for term in singles]
    candidates.sort(key=lambda term: (-len(occurrences[term]), -sizes[term]))
    sets: dict[frozenset[Term], Sequence[Term]] = {}
    for place, first in enumerate(candidates[: 2 * _MOST_SETS]):
        trigger = _covering(first, candidates[place:] + candidates[:place], occurrences)
        if is_complete(trigger):
            sets.setdefault(frozenset(trigger), trigger)
    return list(sets.values())[:_MOST_SETS]


def _covering(
    first: Term, candidates: list[Term], occurrences: dict[Term, frozenset[Term]]
) -> list[Term]:
    """Add terms with new variables, those that share old ones first, since they match less."""
    trigger, bound = [first], occurrences[first]
    while useful := [term for term in candidates if not occurrences[term] <= bound]:
        trigger.append(max(useful, key=lambda term: len(occurrences[term] & bound)))
        bound |= occurrences[trigger[-1]]
    return trigger
