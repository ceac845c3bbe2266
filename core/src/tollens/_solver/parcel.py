"""A check, and its outcome, in forms that can be pickled for another process.

An outcome names the problem's terms by their places in a walk, which is the same in every process.
So a large model is quick to send, and any operator can have a table in it.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from tollens._encoding.cnf import Cnf
from tollens._models.model import Model, Table
from tollens._models.rules import Rule
from tollens._solver.problem import Outcome
from tollens._solver.result import sat, unsat
from tollens._solver.solver import Solver
from tollens._terms.operator import Operator
from tollens._terms.term import Term
from tollens._terms.walk import subterms


class PackedModel(NamedTuple):
    constants: dict[int, Any]
    tables: dict[int, Table]
    rules: dict[Operator, Rule]
    assignments: list[bytes]


PackedOutcome: TypeAlias = PackedModel | list[int] | str


class Parcel(NamedTuple):
    formulas: Term
    """The assertions and then the assumptions, as the arguments of one term, to share subterms."""
    assertion_count: int
    cnfs: list[list[list[int]]]
    theories: list[str]
    options: dict[str, Any]

    def solve(self, **changes: Any) -> PackedOutcome:
        """Decide it with a new solver, and with some options changed."""
        solver = Solver(self.theories, **{**self.options, **changes})
        cnfs, assumptions = [*map(Cnf, self.cnfs)], self.formulas.args[self.assertion_count :]
        solver.add(self.formulas.args[: self.assertion_count], *cnfs)
        result = solver.check(assumptions)
        if result is sat:
            return self._pack(solver.model(), cnfs)
        if result is unsat:
            places = {formula: place for place, formula in enumerate(assumptions)}
            return sorted(places[formula] for formula in solver.unsat_core())
        return solver.reason_unknown or "unknown"

    def _pack(self, model: Model, cnfs: list[Cnf]) -> PackedModel:
        rules = {op: Rule(each.parameters, each.default) for op, each in model._formulas.items()}
        packed = PackedModel({}, {}, rules, [model._assignments[cnf] for cnf in cnfs])
        tables = dict(model._tables)
        for place, term in enumerate(subterms([self.formulas])):
            if term.is_constant:
                packed.constants[place] = model[term]
            elif term.op.partial and (key := (term.op, term.indices, term.sort)) in tables:
                packed.tables[place] = tables.pop(key)
        return packed


def unpack(
    packed: PackedOutcome, formulas: list[Term], assumptions: list[Term], cnfs: Sequence[Cnf]
) -> Outcome:
    if isinstance(packed, str):
        return packed
    if isinstance(packed, list):
        return [assumptions[place] for place in packed]
    terms = subterms(formulas)
    constants = {terms[place]: value for place, value in packed.constants.items()}
    tables = {
        (terms[place].op, terms[place].indices, terms[place].sort): table
        for place, table in packed.tables.items()
    }
    assignments = {
        cnf: values.ljust(cnf.variables, b"\0")
        for cnf, values in zip(cnfs, packed.assignments, strict=True)
    }
    return Model(constants, {}, tables, assignments, packed.rules)
