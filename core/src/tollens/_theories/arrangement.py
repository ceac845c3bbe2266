"""The arrangement of a theory that does not state its own.

For terms of its own sorts, that is what its `value` says. Terms of other sorts are unknowns to
it, which are equal just where an equality that the combination has handed it is true.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from tollens._models.builder import ModelBuilder
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._theories.context import Context
    from tollens._theories.theory import Theory


class _Draft(ModelBuilder):
    """A model in mid-search, which troubles only the theories whose values are asked for."""

    def _begin(self, theories: Sequence[Theory]) -> None:
        self._waiting: dict[str, list[Theory]] = {}
        for theory in theories:
            self._waiting.setdefault(theory.context._family, []).append(theory)

    def value(self, term: Term) -> Any:
        if term.sort.theory is not None:
            family = self._host.seats[term.sort.theory].theory.context._family
            super()._begin(self._waiting.pop(family, ()))
        return super().value(term)


def arrangement(context: Context, terms: Sequence[Term]) -> list[Hashable]:
    leaders: dict[Term, Term] = {}

    def leader(term: Term) -> Term:
        while (above := leaders.get(term)) is not None:
            leaders[term], term = leaders.get(above, above), above
        return term

    for atom in context._equalities:
        left, right = map(leader, atom.args)
        if left is not right and context.truth(context.literal(atom)):
            leaders[left] = right

    def is_own(term: Term) -> bool:
        name = term.sort.theory
        return name is not None and context.theory(name).context._family == context._family

    draft = _Draft(context._host)
    return [draft.value(term) if is_own(term) else leader(term).id for term in terms]
