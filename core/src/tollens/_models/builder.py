"""Reading a model off the engine and the theories."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from tollens._errors import TollensError
from tollens._models.model import Model, Tables
from tollens._models.rules import Rule
from tollens._terms.boolean import BOOL
from tollens._terms.operator import Operator
from tollens._terms.term import Term

if TYPE_CHECKING:
    from tollens._encoding.cnf import Cnf
    from tollens._theories.host import Host
    from tollens._theories.theory import Theory


class ModelBuilder:
    """The values of registered terms. Each comes from the theory of the term's sort."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._values: dict[Term, Any] = {}
        self._tables: Tables = {}
        self._rules: dict[Operator, Rule] = {}
        self._begin(host.theories)

    def _begin(self, theories: Sequence[Theory]) -> None:
        for theory in theories:
            try:
                theory.begin_model(self)
            except Exception as error:
                raise theory.context._blame(error) from error

    def __contains__(self, term: Term) -> bool:
        """Whether it has been encoded, and so has a value."""
        return term in self._host.encoder.table

    def unknowns(self) -> list[Term]:
        """The encoded constants, and applications of partial operators."""
        return self._host.encoder.constants + self._host.encoder.applications

    def value(self, term: Term) -> Any:
        """The value of a registered term of any theory, or of an encoded formula."""
        if term.sort is BOOL:
            return self._host.engine.truth(self._host.encoder.table[term])
        if term.is_value:
            return term.value
        if term not in self._values:
            if term not in self._host.encoder.table or term.sort.theory is None:
                raise TollensError(f"{term} was never registered, and so has no value")
            theory = self._host.seats[term.sort.theory].theory
            try:
                self._values[term] = theory.value(term, self)
            except Exception as error:
                raise theory.context._blame(error) from error
        return self._values[term]

    def interpret(self, function: Operator, parameters: Sequence[Term], body: Term) -> None:
        """Give a declared function a formula over variables, in place of its table.

        Recursion must end where only the chosen branch of each `ite` is evaluated.
        """
        self._rules[function] = Rule(parameters, body)

    def _build(self, definitions: dict[Term, Term], assignments: dict[Cnf, bytes]) -> Model:
        encoder, value = self._host.encoder, self.value
        for term in encoder.applications:
            self._host.budget.poll()
            args, result = tuple(map(value, term.args)), value(term)
            self._tables.setdefault((term.op, term.indices, term.sort), {})[args] = result
        constants = {term: value(term) for term in encoder.constants if term not in definitions}
        return Model(constants, dict(definitions), self._tables, assignments, self._rules)
