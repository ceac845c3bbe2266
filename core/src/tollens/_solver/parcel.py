"""A check, and its outcome, in forms that can be pickled for another process.

A parcel holds what the passes gave, so they run once, and even one that keeps only satisfiability
leaves every process with the same problem. A model names the problem's terms by their places in a
walk. So a large one is quick to send, and any operator can have a table in it.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from tollens._encoding.cnf import Cnf
from tollens._errors import TollensError
from tollens._models.model import Model, Table
from tollens._models.rules import Rule
from tollens._plugins.catalog import Catalog
from tollens._terms.boolean import AND, BOOL, NOT
from tollens._terms.operator import Operator
from tollens._terms.term import Term
from tollens._terms.walk import subterms

if TYPE_CHECKING:
    from tollens._solver.replica import Replica


class PackedModel(NamedTuple):
    constants: dict[int, Any]
    tables: dict[int, Table]
    rules: dict[Operator, Rule]
    assignments: list[bytes]


PackedOutcome: TypeAlias = PackedModel | frozenset[Hashable] | str
"""A core holds the places of assumptions, and the literals of a cube."""


class Parcel:
    def __init__(
        self,
        assertions: list[Term],
        assumptions: list[Term],
        cnfs: list[Cnf],
        catalog: Catalog,
        options: Mapping[str, Any],
    ) -> None:
        self._assertions, self._assumptions, self._cnfs = assertions, assumptions, cnfs
        self._catalog, self._options = catalog, options

    def open(self, **changes: Any) -> Replica:
        """A new search of it, with some options changed."""
        from tollens._solver.replica import Replica

        return Replica(self, changes)

    @cached_property
    def _terms(self) -> list[Term]:
        return subterms(self._assertions + self._assumptions)

    @cached_property
    def _atoms(self) -> list[Term]:
        """The formulas that shared clauses speak of. They travel as a list, to keep their order."""
        formulas = (term for term in self._terms if term.sort is BOOL)
        return [each for each in formulas if not (each.op is NOT or each.has_variables)]

    def __getstate__(self) -> tuple[Any, ...]:
        if given := [each.name for each in self._catalog.plugins if each.entry_point is None]:
            raise TollensError(f"another process cannot use {given[0]}, which is not installed")
        whole = AND(*self._assertions, *self._assumptions, *self._atoms)  # to share subterms
        ends = len(self._assertions), len(self._assertions) + len(self._assumptions)
        cnfs = [cnf._flatten() for cnf in self._cnfs]
        return whole, ends, cnfs, sorted(self._catalog.enabled), dict(self._options)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # While the whole lives each atom has a second parent, so rewriting merges it into no other.
        self._whole, (first, second), cnfs, theories, self._options = state
        parts = list(self._whole.args)
        self._assertions, self._assumptions = parts[:first], parts[first:second]
        self._atoms = parts[second:]
        self._cnfs = [Cnf._from_flat(*flat) for flat in cnfs]
        self._catalog = Catalog(theories)

    def _pack(self, model: Model) -> PackedModel:
        rules = {op: Rule(each.parameters, each.default) for op, each in model._formulas.items()}
        packed = PackedModel({}, {}, rules, [model._assignments[cnf] for cnf in self._cnfs])
        tables = dict(model._tables)
        for place, term in enumerate(self._terms):
            if term.is_constant:
                packed.constants[place] = model[term]
            elif term.op.partial and (key := (term.op, term.indices, term.sort)) in tables:
                packed.tables[place] = tables.pop(key)
        return packed

    def _unpack(self, packed: PackedModel, definitions: dict[Term, Term]) -> Model:
        terms = self._terms
        constants = {terms[place]: value for place, value in packed.constants.items()}
        tables = {
            (terms[place].op, terms[place].indices, terms[place].sort): table
            for place, table in packed.tables.items()
        }
        assignments = dict(zip(self._cnfs, packed.assignments, strict=True))
        return Model(constants, dict(definitions), tables, assignments, packed.rules)
