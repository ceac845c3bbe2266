"""Learned clauses in a numbering that all searches of one check share.

The numbers stand for the variables of each Cnf, and then for the Boolean subterms of the formulas
that the passes gave. Invariant: a clause that leaves or enters follows from those clauses and
formulas alone. Assumptions and suppositions are decisions, so a clause that needs one names it.
A clause with a literal that a theory or an encoding made for itself stays where it is.
"""

from collections.abc import Iterable

from tollens._sat.engine import Engine


class Exchange:
    def __init__(self, engine: Engine, literals: list[int], guards: list[int]) -> None:
        """`literals` has the engine's literal for each number from 1, or 0 if it has none."""
        self._engine = engine
        # Both tables are indexed by a signed number: a negative one counts from the end.
        self.literals = [0, *literals, *(-literal for literal in reversed(literals))]
        self._variables = engine.variables
        self._numbers = [0] * (2 * self._variables + 1)
        for number, literal in enumerate(literals, start=1):
            if literal:
                self._numbers[literal], self._numbers[-literal] = number, -number
        self._unguarded = {-guard for guard in guards}
        self._innermost = [-guard for guard in guards[-1:]]

    def number(self, literal: int) -> int:
        """0 if it has none."""
        return self._numbers[literal] if abs(literal) <= self._variables else 0

    def take(self) -> list[list[int]]:
        """Elsewhere the open scopes are facts, so their guards are left out."""
        clauses = (
            [self.number(literal) for literal in clause if literal not in self._unguarded]
            for clause in self._engine.take_learned()
        )
        return [clause for clause in clauses if clause and all(clause)]

    def give(self, clauses: Iterable[Iterable[int]]) -> int:
        """Each may rest on any open scope, so it binds only until the innermost one ends."""
        ours = ([self.literals[number] for number in clause] for clause in clauses)
        return sum(self._engine.adopt(clause + self._innermost) for clause in ours if all(clause))
