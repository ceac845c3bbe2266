"""`distinct` over integers. A wide one gets a clause only for each pair that is seen to collide."""

from itertools import combinations

from tollens import Term
from tollens.plugin import Context
from tollens_lra import LraTheory, linear_form

_MOST_EAGER = 40  # arguments; with so few, the pairs are cheap and they help propagation
_MOST_CROWDED = 100  # arguments that get their pairs all the same, if they have little room
_ROOM = 3  # values for each argument


class Distinctions:
    def __init__(self, context: Context, arithmetic: LraTheory) -> None:
        self._context, self._arithmetic = context, arithmetic
        self._wide: dict[int, tuple[Term, ...]] = {}
        self._uncounted: dict[int, tuple[Term, ...]] = {}

    def add(self, atom: Term) -> None:
        literal = self._context.literal(atom)
        self._uncounted[literal] = atom.args
        self._context.watch(literal)
        if len(atom.args) > _MOST_EAGER:
            self._wide[literal] = atom.args
        else:
            self._forbid_pairs(literal, atom.args)

    def _forbid_pairs(self, literal: int, terms: tuple[Term, ...]) -> None:
        for first, second in combinations(terms, 2):
            self._forbid(literal, first, second)

    def _forbid(self, literal: int, first: Term, second: Term) -> None:
        self._context.lemma([-literal, -self._context.literal(first == second)])

    def count_values(self, literal: int) -> None:
        """When a `distinct` first holds: n terms need n values, and of just n they take each.

        Clauses about pairs would take exponential time to find that out.
        """
        terms = self._uncounted.pop(literal, None)
        if terms is None or (span := self._span(terms)) is None:
            return
        least, most, reasons = span
        escapes, count = [-literal, *(-reason for reason in reasons)], most - least + 1
        if count < len(terms):
            self._context.lemma(escapes)
        elif count <= _ROOM * len(terms) and len(terms) <= _MOST_CROWDED:
            self._forbid_pairs(literal, self._wide.pop(literal, ()))
            for value in range(least, most + 1) if count == len(terms) else ():
                self._context.lemma(escapes + [self._has_value(term, value) for term in terms])

    def _span(self, terms: tuple[Term, ...]) -> tuple[int, int, list[int]] | None:
        """The least and the greatest value that the bounds allow any of these, and the reasons."""
        simplex, ends, reasons = self._arithmetic.simplex, [], []
        for term in terms:
            form, constant = linear_form(term)
            own = [constant, constant]
            for unknown, coefficient in form.items():
                variable = self._arithmetic.variables[unknown]
                bounds = [simplex.lower(variable), simplex.upper(variable)]
                for side, bound in enumerate(bounds if coefficient > 0 else reversed(bounds)):
                    if bound is None:
                        return None
                    own[side] += coefficient * bound[0][0]
                    reasons.append(bound[1])
            ends += own
        return int(min(ends)), int(max(ends)), reasons

    def _has_value(self, term: Term, value: int) -> int:
        if (unknown := self._arithmetic.variables.get(term)) is None:
            return self._context.literal(term == value)
        return self._arithmetic.exactly(unknown, value)

    def spread(self) -> bool:
        """Move colliding unknowns beyond the rest, where that is free. True if any has moved."""
        has_moved, simplex = False, self._arithmetic.simplex
        for literal, terms in self._wide.items():
            if not self._context.truth(literal):
                continue
            values = [self._arithmetic.concrete_value(term) for term in terms]
            below, above, seen = min(values) - 1, max(values) + 1, set()
            for term, value in zip(terms, values, strict=True):
                if value in seen and (unknown := self._arithmetic.variables.get(term)) is not None:
                    if simplex.assign({unknown: (above, 0)}):
                        has_moved, above = True, above + 1
                    elif simplex.assign({unknown: (below, 0)}):
                        has_moved, below = True, below - 1
                seen.add(value)
        return has_moved

    def forbid_collisions(self) -> bool:
        """True if there were any."""
        found = False
        for literal, terms in self._wide.items():
            if not self._context.truth(literal):
                continue
            holders: dict[int, Term] = {}
            for term in terms:
                value = self._arithmetic.concrete_value(term)
                if value in holders:
                    self._forbid(literal, holders[value], term)
                    found = True
                holders[value] = term
        return found
