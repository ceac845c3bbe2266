"""What every combination method starts from: the shared terms, and where theories disagree."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from tollens._terms.term import Term
from tollens._theories.theory import Theory

if TYPE_CHECKING:
    from tollens._theories.context import Context


class Combination(Theory):
    """A theory with no terms of its own, whose final check comes last.

    A shared term takes its value from the theory of its sort, which always holds it.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.holders: dict[Term, list[Theory]] = {}
        """For each shared term, the theories that have it."""
        self.keys: dict[Term, int] = {}
        """From the last `disagreements`: equal for the shared terms that get equal values."""
        self._own: dict[Theory, list[Term]] = {}
        self._guests: dict[Theory, list[Term]] = {}

    def connect(self, term: Term, theory: Theory) -> None:
        """A term is common to several theories. Called once for each of them."""
        self.holders.setdefault(term, []).append(theory)
        is_owner = self.owner(term) is theory
        (self._own if is_owner else self._guests).setdefault(theory, []).append(term)

    def owner(self, term: Term) -> Theory:
        """The theory of a term's sort, or the base that it extends."""
        assert term.sort.theory is not None
        return self.context.theory(self.context.theory(term.sort.theory).context._family)

    def equality(self, left: Term, right: Term) -> int:
        """The literal for an equality of shared terms, made known to each theory that has both."""
        literal = self.context.equality(left, right)
        atom = self.context.term(literal)
        assert atom is not None
        for theory in self.holders[left]:
            if theory in self.holders[right]:
                theory.context.introduce(atom)
        return literal

    def disagreements(self) -> list[tuple[Term, Term]]:
        """Pairs on which the theories' models differ. With none, they fit together as one."""
        numbers: dict[Hashable, int] = {}
        for theory, terms in self._own.items():
            for term, key in zip(terms, theory.arrangement(terms), strict=True):
                self.keys[term] = numbers.setdefault((term.sort, key), len(numbers))
        pairs = [pair for guest in self._guests for pair in self._torn_apart(guest)]
        if not pairs:
            for guest, terms in self._guests.items():
                pairs += guest.disputes({term: self.keys[term] for term in terms})
        return pairs

    def _torn_apart(self, guest: Theory) -> list[tuple[Term, Term]]:
        """Terms that are equal for a theory, but would get different values."""
        terms, keys = self._guests[guest], self.keys
        firsts: dict[Hashable, Term] = {}
        pairs = []
        for term, key in zip(terms, guest.arrangement(terms), strict=True):
            first = firsts.setdefault((term.sort, key), term)
            if keys[first] != keys[term]:
                pairs.append((first, term))
        return pairs
