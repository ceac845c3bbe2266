"""Splitting the membership of a concatenation into memberships of its parts.

The search guesses the automaton's state after each part (Abdulla and others, 2014). The parts'
languages and lengths are then known exactly, where layouts could only be refuted one by one.
"""

from collections import Counter
from collections.abc import Callable

from tollens import Term
from tollens_strings.constraints import Membership
from tollens_strings.layout import Layout
from tollens_strings.operators import CONCAT
from tollens_strings.premises import Premises
from tollens_strings.regular.automata import states_of
from tollens_strings.regular.derivatives import derivative
from tollens_strings.regular.expressions import NOTHING, Regex, route

_PATIENCE = 6  # refuted layouts
_MOST_STATES = 300
_MOST_CASES = 3000


class Splitter:
    def __init__(self, require: Callable[[int, Term, Regex], None]) -> None:
        self._require = require
        self._failures = Counter[tuple[Membership, int]]()
        self._literals: dict[tuple[int, Regex], int] = {}

    def blame(self, layout: Layout, membership: Membership) -> None:
        """Note that a membership has helped to refute a layout, and split it if it often has."""
        for term in layout.egraph.members(membership.text):
            if term.op is CONCAT:
                self._failures[membership, term.id] += 1
                if self._failures[membership, term.id] == _PATIENCE:
                    self._split(layout, membership, term)

    def _split(self, layout: Layout, membership: Membership, term: Term) -> None:
        context = layout.context
        steps = _steps(membership.regex, term.args[:-1])
        if steps is None:
            return
        premises = Premises(layout)
        premises.hold(membership.guards)
        premises.same(membership.text, term)
        reached = {membership.regex: context.new_literal()}
        premises.conclude(reached[membership.regex])
        for part, step in zip(term.args, steps, strict=False):
            following: dict[Regex, int] = {}
            for source, targets in step.items():
                cases = []
                for target in targets:
                    if target not in following:
                        following[target] = context.new_literal()
                    cases.append(case := context.new_literal())
                    context.lemma([-case, following[target]])
                    if not part.is_value:
                        context.lemma([-case, self._literal(layout, part, route(source, target))])
                context.lemma([-reached[source], *cases])
            reached = following
        for state, literal in reached.items():
            context.lemma([-literal, self._literal(layout, term.args[-1], state)])

    def _literal(self, layout: Layout, text: Term, regex: Regex) -> int:
        if (text.id, regex) not in self._literals:
            literal = self._literals[text.id, regex] = layout.context.new_literal()
            self._require(literal, text, regex)
        return self._literals[text.id, regex]


def _steps(regex: Regex, parts: tuple[Term, ...]) -> list[dict[Regex, list[Regex]]] | None:
    """For each part, the states that may follow each state before it. None if they are too many."""
    steps, sources, cases = [], [regex], 0
    for part in parts:
        step: dict[Regex, list[Regex]] = {}
        for source in sources:
            targets: list[Regex] | None
            if part.is_value:
                state = source
                for letter in part.value:
                    state = derivative(state, ord(letter))
                targets = [] if state is NOTHING else [state]
            else:
                targets = states_of(source, _MOST_STATES)
            if targets is None or (cases := cases + len(targets)) > _MOST_CASES:
                return None
            step[source] = targets
        steps.append(step)
        sources = list({target: None for targets in step.values() for target in targets})
    return steps
