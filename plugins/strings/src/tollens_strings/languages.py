"""Memberships, whatever the lengths: each class of strings gets a language, which must have a word.

It is the intersection of the class's own memberships and, for each concatenation in the class, of
the product of its parts' languages. The lengths of a language's words are ultimately periodic,
which arithmetic can be told exactly.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from tollens import Term
from tollens_strings.constraints import Membership
from tollens_strings.layout import Layout
from tollens_strings.operators import CONCAT
from tollens_strings.premises import Premises
from tollens_strings.regular import automata
from tollens_strings.regular.automata import Lengths
from tollens_strings.regular.expressions import (
    ANYTHING,
    Regex,
    complement,
    containing,
    intersection,
    sequence,
    word,
)
from tollens_strings.sums import Sum

_DEEPEST = 40
_EFFORT = 3000  # states, in a search that is not needed for a right answer
_LENGTH_EFFORT = 200_000
_MOST_MINIMISED = 40

_Fact: TypeAlias = Membership | Term
"""A membership, or a term of which it is used that it is equal to the root of its class."""


class _Bound(NamedTuple):
    """A language that holds a class's value, and the facts that say so."""

    regex: Regex
    facts: dict[_Fact, None]


class Answers:
    """Costly answers about expressions, kept for the whole search along with the expressions."""

    def __init__(self) -> None:
        self.word = cache(word)
        self.avoiding = cache(lambda text: complement(containing(text)))
        self.is_empty = cache(automata.is_empty)
        self.seems_empty = cache(lambda regex: automata.is_empty(regex, _EFFORT))
        self.lengths = cache(lambda regex: automata.lengths(regex, _LENGTH_EFFORT))


class Languages:
    """For one layout, whose rows need not be filled in."""

    def __init__(self, layout: Layout, answers: Answers, memberships: list[Membership]) -> None:
        self._layout, self._answers, self._find = layout, answers, layout.egraph.find
        self._own: defaultdict[Term, list[Membership]] = defaultdict(list)
        for membership in memberships:
            self._own[self._find(membership.text)].append(membership)
        self._constrained = list(self._own)
        for hint in layout.constraints.in_force(layout.constraints.hints):
            self._own[self._find(hint.text)].append(hint)
        self._bounds: dict[Term, _Bound] = {}

    def refute_empty(self) -> bool:
        """Add a lemma if some class has no word."""
        roots, seen = self._constrained[:], set(self._constrained)
        for root in roots:
            own = self._own[root]
            if own and self._refute(root, dict.fromkeys(own), self._answers.is_empty):
                return True
            for parent in self._layout.egraph.parents(root):
                if parent.op is CONCAT and (above := self._find(parent)) not in seen:
                    seen.add(above)
                    roots.append(above)
        return any(self._refute(root, None, self._answers.seems_empty) for root in roots)

    def _refute(
        self, root: Term, allowed: dict[_Fact, None] | None, is_empty: Callable[[Regex], bool]
    ) -> bool:
        bound = self._bound(root, allowed, self._bounds if allowed is None else {})
        if not is_empty(bound.regex):
            return False
        self._premises(self._minimise(root, bound, self._answers.seems_empty)).conclude()
        return True

    def refute_length(self, text: Term) -> bool:
        """Add a lemma if the language of a text has no word as long as its row."""
        root, _, length = self._layout.rows[text]

        def lacks(regex: Regex) -> bool:
            lengths = self._answers.lengths(regex)
            return lengths is not None and not lengths.has(length)

        for bound in self._bound(root, dict.fromkeys(self._own[root]), {}), self._whole(root):
            if lacks(bound.regex):
                lengths = self._answers.lengths(bound.regex)
                assert lengths is not None
                premises = self._premises(bound)
                premises.same(text, root)
                self._skip_gap(premises, self._layout.constraints.lengths[text], length, lengths)
                return True
        return False

    def _skip_gap(self, premises: Premises, size: Sum, length: int, lengths: Lengths) -> None:
        """Rule out the lengths around this one that no word has, in every period at once."""
        integers, (table, start) = self._layout.integers, lengths
        if length >= start and any(table[start:]):
            premises.at_most(Sum(start), size)
            size = integers.remainder(size - start, lengths.period) + start
            length = start + (length - start) % lengths.period
        length = min(length, len(table) - 1)
        shorter = [each for each in range(length) if table[each]]
        longer = [each for each in range(length, len(table)) if table[each]]
        premises.conclude(
            *[integers.at_most(size, each) for each in shorter[-1:]],
            *[-integers.less(size, each) for each in longer[:1]],
        )

    def _whole(self, root: Term) -> _Bound:
        return self._bound(root, None, self._bounds)

    def _bound(
        self,
        root: Term,
        allowed: dict[_Fact, None] | None,
        known: dict[Term, _Bound],
        depth: int = 0,
    ) -> _Bound:
        if root in known or depth > _DEEPEST:
            return known.get(root, _Bound(ANYTHING, {}))
        if depth and root.is_value:
            return _Bound(self._answers.word(root.value), {})
        self._layout.context.poll()
        known[root] = _Bound(ANYTHING, {})  # which cuts a cycle
        own = [each for each in self._own[root] if allowed is None or each in allowed]
        regexes = [each.regex for each in own]
        facts: dict[_Fact, None] = dict.fromkeys(own)
        if root.is_value:
            regexes.append(self._answers.word(root.value))
        for term in self._layout.egraph.members(root):
            if term.op is CONCAT and (allowed is None or term in allowed):
                parts = [
                    self._bound(self._find(arg), allowed, known, depth + 1) for arg in term.args
                ]
                regexes.append(sequence(part.regex for part in parts))
                facts[term] = None
                for arg, part in zip(term.args, parts, strict=True):
                    if part.regex is not ANYTHING:
                        facts |= {arg: None, **part.facts}
        known[root] = _Bound(intersection(regexes), facts)
        return known[root]

    def _minimise(self, root: Term, bound: _Bound, suffices: Callable[[Regex], bool]) -> _Bound:
        for fact in list(bound.facts)[::-1][:_MOST_MINIMISED]:
            if fact in bound.facts and (isinstance(fact, Membership) or fact.op is CONCAT):
                fewer = self._bound(
                    root, {each: None for each in bound.facts if each is not fact}, {}
                )
                if suffices(fewer.regex):
                    bound = fewer
        return bound

    def _premises(self, bound: _Bound) -> Premises:
        premises = Premises(self._layout)
        for fact in bound.facts:
            if isinstance(fact, Membership):
                premises.hold(fact.guards)
            term = fact.text if isinstance(fact, Membership) else fact
            premises.same(term, self._find(term))
        return premises
