"""QF_UF as a circuit over equalities between constants, with functions and predicates removed.

An application becomes a new constant. Ackermann (1954) then adds that equal arguments give equal
results. Bryant, German and Velev (2001) take the constant of the first application that matches.
"""

from collections import defaultdict
from itertools import combinations

from tollens import BOOL, Term, TollensError
from tollens.plugin import AND, DISTINCT, EQ, ITE, NOT, OR, Operator, is_declared
from tollens_strategies.circuit import TRUE, Circuit
from tollens_strategies.equalities import Equalities


class Translation:
    def __init__(self, circuit: Circuit, equalities: Equalities, nested: bool) -> None:
        self._circuit, self._equalities, self._nested = circuit, equalities, nested
        self.literals: dict[Term, int] = {}
        self.cases: dict[Term, dict[int, int]] = {}
        """For a term that is no formula: by constant, when it is that one. Just one case holds."""
        self.applications: dict[Operator, dict[Term, int]] = defaultdict(dict)
        """Each with its own constant, or its own variable if it is a formula."""

    def add(self, term: Term) -> None:
        """Its arguments must have been added."""
        circuit, op, args = self._circuit, term.op, term.args
        if term.has_variables or not term.theories <= {"euf"}:
            raise TollensError(f"the strategy eager takes only QF_UF, and not {term!s:.80}")
        if term.is_constant or is_declared(op):
            self._add_application(term)
        elif op is ITE:
            self._select(term, [self.literals[args[0]], -self.literals[args[0]]], args[1:])
        elif op is EQ:
            self.literals[term] = self._equal(*args)
        elif op is DISTINCT:
            self.literals[term] = circuit.all(-self._equal(*pair) for pair in combinations(args, 2))
        elif op is NOT:
            self.literals[term] = -self.literals[args[0]]
        elif op is AND or op is OR:
            gate = circuit.all if op is AND else circuit.any
            self.literals[term] = gate(self.literals[arg] for arg in args)
        elif term.is_value and term.sort is BOOL:
            self.literals[term] = TRUE if term.value else -TRUE
        else:
            raise TollensError(f"the strategy eager cannot encode {term!s:.80}")

    def _equal(self, left: Term, right: Term) -> int:
        if left is right:
            return TRUE
        if left.sort is BOOL:
            return self._circuit.same(self.literals[left], self.literals[right])
        return self._circuit.any(
            self._circuit.all((first_holds, second_holds, self._equalities.literal(first, second)))
            for first, first_holds in self.cases[left].items()
            for second, second_holds in self.cases[right].items()
        )

    def _select(self, term: Term, conditions: list[int], branches: tuple[Term, ...]) -> None:
        circuit, pairs = self._circuit, list(zip(conditions, branches, strict=True))
        if term.sort is BOOL:
            self.literals[term] = circuit.any(circuit.all((c, self.literals[b])) for c, b in pairs)
            return
        cases = self.cases[term] = {}
        for condition, branch in pairs:
            for constant, holds in self.cases[branch].items():
                case = circuit.all((condition, holds))
                cases[constant] = circuit.any((cases.get(constant, -TRUE), case))

    def _add_application(self, term: Term) -> None:
        circuit = self._circuit
        own = circuit.variable() if term.sort is BOOL else len(self.cases)
        earlier = self.applications[term.op] if term.args else {}
        matches = {other: circuit.all(map(self._equal, term.args, other.args)) for other in earlier}
        cases, unmatched = {}, TRUE
        for other, match in matches.items() if self._nested else ():
            cases[earlier[other]] = circuit.all((unmatched, match))
            unmatched = circuit.all((unmatched, -match))
        cases[own], earlier[term] = unmatched, own
        if term.sort is BOOL:
            self.literals[term] = circuit.any(map(circuit.all, cases.items()))
        else:
            self.cases[term] = cases
        for other, match in () if self._nested else matches.items():
            circuit.require(-match, self._equal(term, other))
