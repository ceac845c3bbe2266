"""What users get after `sat`."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeAlias

from tollens._encoding.cnf import Cnf
from tollens._errors import TollensError
from tollens._models.evaluator import Evaluator
from tollens._models.rules import Rule, apply_rule
from tollens._terms.function import is_declared
from tollens._terms.operator import Operator
from tollens._terms.sort import Sort
from tollens._terms.term import Term

Table: TypeAlias = dict[tuple[Any, ...], Any]
Tables: TypeAlias = dict[tuple[Operator, tuple[Any, ...], Sort], Table]
"""By operator, indices and result sort: the results for those arguments that matter."""


class FunctionValue:
    """A function in a model: a table, and one result for all other arguments."""

    def __init__(self, entries: Table, default: Any) -> None:
        self.entries = {args: value for args, value in entries.items() if value != default}
        self.default = default

    def __call__(self, *args: Any) -> Any:
        return self.entries.get(args, self.default)

    def __repr__(self) -> str:
        return f"FunctionValue({self.entries!r}, default={self.default!r})"


class FunctionFormula(FunctionValue):
    """A function that quantifiers constrain. Its `default` is a term over its `parameters`."""

    def __init__(self, rule: Rule, apply: Callable[[tuple[Any, ...]], Any]) -> None:
        super().__init__({}, rule.body)
        self.parameters, self._apply = rule.parameters, apply

    def __call__(self, *args: Any) -> Any:
        return self._apply(args)

    def __repr__(self) -> str:
        return f"FunctionFormula({self.parameters!r}, {self.default!r})"


class Model:
    """A value for every constant and function. It stays good when the solver moves on."""

    def __init__(
        self,
        constants: dict[Term, Any],
        definitions: dict[Term, Term],
        tables: Tables,
        assignments: dict[Cnf, bytes],
        rules: Mapping[Operator, Rule] | None = None,
    ) -> None:
        self._constants = [*constants, *definitions]
        self._tables, self._assignments = tables, assignments
        self._evaluate = Evaluator(constants, definitions, tables)
        self._formulas: dict[Operator, FunctionFormula] = {}
        for function, rule in (rules or {}).items():
            apply = partial(apply_rule, rules or {}, self._evaluate, function)
            self._formulas[function] = FunctionFormula(rule, apply)
        self._evaluate.formulas = self._formulas

    def __getitem__(self, key: Term | Operator | Cnf) -> Any:
        """A term's Python value, a declared function's FunctionValue, or a Cnf's true literals.

        What the problem leaves open gets the first value of its sort.
        """
        if isinstance(key, Term):
            return self._evaluate(key)
        if isinstance(key, Cnf):
            if key not in self._assignments:
                raise TollensError("this Cnf was not among the assertions of the model's check")
            return [v if true else -v for v, true in enumerate(self._assignments[key], start=1)]
        if not (isinstance(key, Operator) and is_declared(key) and isinstance(key.rank, tuple)):
            raise TypeError(f"a model has values for terms and declared functions, not for {key!r}")
        if key in self._formulas:
            return self._formulas[key]
        result = key.rank[-1]
        return FunctionValue(self._tables.get((key, (), result), {}), next(result.values()))

    def __iter__(self) -> Iterator[Term]:
        """The named constants to which the solver gave values, in order of name."""
        named = [constant for constant in self._constants if type(constant.name) is str]
        return iter(sorted(named, key=lambda constant: constant.name))

    def __contains__(self, constant: object) -> bool:
        return any(each is constant for each in self._constants)

    def __repr__(self) -> str:
        return f"Model({', '.join(f'{each.name}={self[each]!r}' for each in self)})"
