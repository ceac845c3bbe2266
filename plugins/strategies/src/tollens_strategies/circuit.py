"""Gates as clauses over numbered variables (Tseitin, 1968)."""

from collections.abc import Iterable

from tollens import TollensError
from tollens.plugin import Budget

TRUE = 1
MOST_CLAUSES = 5_000_000


class Circuit:
    def __init__(self, budget: Budget) -> None:
        self.variables = TRUE
        self.clauses = [[TRUE]]
        self._budget = budget
        self._gates: dict[frozenset[int], int] = {}

    def variable(self) -> int:
        self.variables += 1
        return self.variables

    def require(self, *literals: int) -> None:
        self._budget.poll()
        if len(self.clauses) == MOST_CLAUSES:
            raise TollensError(f"the strategy eager stops at {MOST_CLAUSES} clauses: use cdcl")
        self.clauses.append(list(literals))

    def all(self, literals: Iterable[int]) -> int:
        self._budget.poll()
        inputs = frozenset(literals) - {TRUE}
        if -TRUE in inputs:
            return -TRUE
        if len(inputs) < 2:
            return next(iter(inputs), TRUE)
        if inputs not in self._gates:
            gate = self._gates[inputs] = self.variable()
            for literal in inputs:
                self.require(-gate, literal)
            self.require(gate, *(-literal for literal in inputs))
        return self._gates[inputs]

    def any(self, literals: Iterable[int]) -> int:
        return -self.all(-literal for literal in literals)

    def choice(self, condition: int, then: int, otherwise: int) -> int:
        return self.any((self.all((condition, then)), self.all((-condition, otherwise))))

    def same(self, left: int, right: int) -> int:
        return TRUE if left == right else self.choice(left, right, -right)
