"""The built-in names of a script: the signatures of its theories, loaded as they are needed."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from tollens._errors import SortError, TollensError
from tollens._languages.forms import FORMS
from tollens._plugins import standard
from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import resolve
from tollens._terms import boolean
from tollens._terms.operator import Operator
from tollens._terms.signature import Signature
from tollens._terms.sort import Sort, SortConstructor
from tollens._terms.term import Term

_MOST_REMEMBERED_LITERALS = 1 << 15
_Z3_NAMES = {"implies": boolean.IMPLIES, "iff": boolean.EQ, "if": boolean.ITE}
_NOT_COVERED = {
    "polymorphism": ["declare-sort-parameter"],
    "higher-order logic": ["lambda", "->", "@"],
    "floating point": ["FloatingPoint", "Float16", "Float32", "Float64", "RoundingMode", "fp"],
}


def _is_literal(name: str) -> bool:
    """Whether a name is shaped like -5 or bv5, for which no signature needs loading yet."""
    return name[-1:].isdigit() and name.rstrip("0123456789.") in ("-", "bv")


class Vocabulary:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.sorts: dict[str, list[SortConstructor]] = {}
        self.operators: dict[str, Operator | tuple[Operator, ...]] = dict(_Z3_NAMES)
        self.forms = dict(FORMS)
        self.logic: list[str] = []
        self._signatures: dict[str, Signature] = {}
        self._givers: dict[object, str] = {}
        self._literals: dict[tuple[Any, ...], Term] = {}
        self._readers: dict[str, Callable[..., Term | None]] = {}  # the first choice for each kind
        self._include("the core", boolean.SIGNATURE)

    def set_logic(self, name: str) -> None:
        """A logic forbids nothing. It says which theories are asked first about a literal."""
        self.logic = standard.theories_of_logic(name)
        self._literals.clear()
        self._readers.clear()

    def load(self, theories: Iterable[str]) -> bool:
        """False if there was nothing new to load."""
        count = len(self._signatures)
        for name in theories:
            if name in self.catalog.theories and name not in self._signatures:
                spec = self.catalog.theories[name]
                self._signatures[name] = Signature()
                self.load(filter(None, (spec.extends, *spec.needs)))
                self._signatures[name] = self._signatures.pop(name)  # it comes after its base
                if spec.signature is not None:
                    self._signatures[name] = resolve(spec.signature)
                    self._include(name, self._signatures[name])
        return len(self._signatures) > count

    def load_for(self, name: str) -> bool:
        """Load signatures, the likeliest first, until one has this name."""
        before = len(self._signatures)
        if before < len(self.catalog.theories) and not _is_literal(name):
            for theories in [standard.PROVIDERS.get(name, "")], self.logic, self.catalog.theories:
                self.load(theories)
                if name in self.operators or name in self.sorts or name in self.forms:
                    break
        return len(self._signatures) > before

    def _include(self, giver: str, signature: Signature) -> None:
        for sort in signature.sorts:
            if sort not in self._givers:
                self._givers[sort] = giver
                self.sorts.setdefault(sort.name, []).append(sort)
        for op in signature.operators:
            if op not in self._givers:
                self._givers[op] = giver
                known = self.operators.get(op.name, ())
                overloads = (*known, op) if isinstance(known, tuple) else (known, op)
                self.operators[op.name] = overloads if len(overloads) > 1 else op
        self.forms.update(signature.forms)
        self._readers.clear()

    def sort(self, name: str) -> SortConstructor | None:
        if name not in self.sorts:
            self.load_for(name)
        found = self.sorts.get(name, [])
        if len(found) > 1:
            raise self._clash(f"the sort {name}", found)
        return found[0] if found else None

    def overload(
        self,
        ops: tuple[Operator, ...],
        args: tuple[Term, ...],
        indices: tuple[Any, ...],
        sort: Sort | None,
    ) -> Operator:
        """The one operator of a name that takes these arguments, as they are if any does."""
        fitting, complaints = [], []
        for op in ops:
            own = (*indices, sort) if op.qualified and sort else indices
            try:
                op(*args, indices=own)
            except SortError as error:
                complaints.append(error)
            else:
                fitting.append((op, own))
        sorts = tuple(arg.sort for arg in args)
        exact = [
            op
            for op, own in fitting
            if (op.rank[:-1] == sorts if isinstance(op.rank, tuple) else op.rank(sorts, own))
        ]
        chosen = exact or [op for op, _ in fitting]
        if len(chosen) > 1:
            raise self._clash(f"{ops[0].name} for these arguments", chosen)
        if not chosen:
            raise complaints[0]
        return chosen[0]

    def _clash(self, subject: str, rivals: Iterable[object]) -> TollensError:
        givers = " and ".join(self._givers[each] for each in rivals)
        return TollensError(f"{givers} both define {subject}: uninstall one of them")

    def literal(self, kind: str, *parts: Any) -> Term:
        if (term := self.read_literal(kind, *parts)) is not None:
            return term
        theory = standard.LITERAL_PROVIDERS[kind]
        if kind == "numeral" and "lra" in self.logic and "lia" not in self.logic:
            theory = "lra"
        if theory in self.catalog.theories:
            raise TollensError(f"no theory reads this {kind}")
        raise self.catalog.missing(theory, f"a {kind}")

    def read_literal(self, kind: str, *parts: Any) -> Term | None:
        if (term := self._literals.get((kind, parts))) is not None:
            return term
        first = self._readers.get(kind)
        if first is None or (term := first(*parts)) is None:
            for rank, read in enumerate(self._literal_readers(kind)):
                if rank == 0:
                    self._readers[kind] = read
                if (term := read(*parts)) is not None:
                    break
            else:
                return None
        if len(self._literals) > _MOST_REMEMBERED_LITERALS:
            self._literals.clear()
        self._literals[kind, parts] = term
        return term

    def _literal_readers(self, kind: str) -> Iterator[Callable[..., Term | None]]:
        """Those of the logic's theories, then the others; an extension before its base."""
        usual = [standard.LITERAL_PROVIDERS.get(kind, "")]
        enabled = [name for name in self.catalog.theories if name in self.catalog.enabled]
        logic, usual = ([name for name in each if name in enabled] for each in (self.logic, usual))
        for theories in logic, usual, enabled, list(self.catalog.theories):
            self.load(theories)
            for name in reversed(self._signatures):
                if name in theories and (read := self._signatures[name].literals.get(kind)):
                    yield read

    def absent(self, name: str) -> TollensError | None:
        """The error for a standard name whose plugin is not installed."""
        for feature, names in _NOT_COVERED.items():
            if name in names:
                return TollensError(f"{name} belongs to {feature}, which no installed plugin has")
        theory = standard.PROVIDERS.get(name)
        if theory is None or theory in self.catalog.theories:
            return None
        return self.catalog.missing(theory, name)
