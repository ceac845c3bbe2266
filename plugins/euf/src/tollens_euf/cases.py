"""Equalities that hold in every case of a disjunction hold outright."""

from collections import defaultdict

from tollens import BOOL, Term
from tollens.plugin import AND, EQ, OR, Batch


def add_common_equalities(batch: Batch) -> None:
    for assertion in batch.assertions[:]:
        if assertion.op is OR and any(case.op is AND for case in assertion.args):
            batch.poll()
            for first, *others in _common_classes(assertion.args):
                batch.assertions += [EQ(first, other) for other in others]
                batch.count("euf.common_equalities", len(others))


def _common_classes(cases: tuple[Term, ...]) -> list[list[Term]]:
    classes: list[list[Term]] | None = None
    for case in cases:
        leaders = _leaders(case)
        refined = defaultdict(list)
        for number, members in enumerate([list(leaders)] if classes is None else classes):
            for term in members:
                refined[number, leaders.get(term, term).id].append(term)
        if not (classes := [members for members in refined.values() if len(members) > 1]):
            break
    return classes or []


def _leaders(case: Term) -> dict[Term, Term]:
    """For each side of an equality that a case asserts, the term that stands for its class."""
    leaders: dict[Term, Term] = {}

    def find(term: Term) -> Term:
        while (leader := leaders.setdefault(term, term)) is not term:
            leaders[term] = term = leaders[leader]
        return term

    for part in case.args if case.op is AND else (case,):
        if part.op is EQ and part.args[0].sort is not BOOL:
            leaders[find(part.args[1])] = find(part.args[0])
    return {term: find(term) for term in leaders}
