"""Declared datatypes: their sorts, and the constructors and selectors that come with them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any, TypeAlias

from tollens import BOOL, Sort, SortError, Term
from tollens.plugin import (
    UNSPECIFIED,
    Operator,
    SortConstructor,
    Value,
    instantiate,
    value_term,
)
from tollens_datatypes import rewrite
from tollens_datatypes.values import DatatypeValue, Shape, enumerate_values, show

_Sorts = tuple[Sort, ...]
Declaration: TypeAlias = Mapping[str, Mapping[str, Sort]]
"""For each constructor, its selectors with their sorts."""

_MOST_COUNTED_BITS = 4096  # a sort with more values than that is as good as infinite


class Family(SortConstructor):
    """A datatype, perhaps with parameters. Its sorts can be named before `define` is called."""

    def __init__(self, name: str, arity: int) -> None:
        super().__init__(
            name,
            theory="datatypes",
            arity=arity,
            values=lambda sort: enumerate_values(sort, shapes_within(sort)),
            cardinality=self._cardinality,
            show=lambda sort, value: show(value, shapes_within(sort)),
            convert=self._term_for,
            rewrite=rewrite.equality,
        )
        self.parameters: _Sorts = ()
        self.variants: dict[str, Variant] = {}
        self.is_enumeration = False
        """If so, its constructors are values, which the e-graph knows to differ."""
        self._shapes: dict[Sort, Shape] = {}
        self._counts: dict[Sort, int | None] = {}

    def define(self, parameters: Sequence[Sort], declaration: Declaration) -> None:
        if not declaration:
            raise SortError(f"the datatype {self.name} needs at least one constructor")
        self.parameters = tuple(parameters)
        self.is_enumeration = not any(declaration.values())
        self.variants = {name: Variant(self, name, fields) for name, fields in declaration.items()}

    def declarations(self) -> list[str]:
        from tollens_datatypes.transport import declarations

        return declarations(self)

    def __reduce__(self) -> tuple[Any, ...]:
        from tollens_datatypes.transport import reduce_family

        return reduce_family(self)

    def shape(self, sort: Sort) -> Shape:
        if sort not in self._shapes:
            given = dict(zip(self.parameters, sort.args, strict=True))
            self._shapes[sort] = {
                name: tuple(instantiate(field, given) for field in variant.fields)
                for name, variant in self.variants.items()
            }
        return self._shapes[sort]

    def _cardinality(self, sort: Sort) -> int | None:
        if sort not in self._counts:
            self._counts[sort] = None  # what a field sees if it leads back here
            rows = [[field.cardinality or 0 for field in row] for row in self.shape(sort).values()]
            total = sum(map(prod, rows))
            if all(map(all, rows)) and total.bit_length() <= _MOST_COUNTED_BITS:
                self._counts[sort] = total
        return self._counts[sort]

    def _term_for(self, sort: Sort, thing: object) -> Term | None:
        if isinstance(thing, str) and thing in self.variants and not self.variants[thing].fields:
            return self.variants[thing].build(sort, ())
        if not (isinstance(thing, DatatypeValue) and thing.sort is sort):
            return None
        terms: dict[DatatypeValue, Term] = {}
        stack = [thing]
        while stack:
            value = stack[-1]
            inner = [each for each in value.fields if isinstance(each, DatatypeValue)]
            if missing := [each for each in inner if each not in terms]:
                stack += missing
                continue
            family = family_of(value.sort)
            variant = family.variant(value.constructor)
            if len(value.fields) != len(variant.fields):
                raise SortError(f"{variant.name} has {len(variant.fields)} fields")
            fields = zip(value.fields, family.shape(value.sort)[variant.name], strict=True)
            args = [
                terms[each] if isinstance(each, DatatypeValue) else value_term(each, field)
                for each, field in fields
            ]
            terms[stack.pop()] = variant.build(value.sort, args)
        return terms[thing]

    def variant(self, name: str) -> Variant:
        if name not in self.variants:
            raise SortError(f"{name} is not a constructor of {self.name}")
        return self.variants[name]


class Variant:
    """One constructor of a datatype, with its selectors."""

    def __init__(self, family: Family, name: str, fields: Mapping[str, Sort]) -> None:
        self.family, self.name, self.fields = family, name, tuple(fields.values())
        mentioned = {part for field in self.fields for part in parts(field)}
        self.constructor = Operator(
            name,
            self._constructor_rank if family.arity else (*self.fields, family()),
            theory="datatypes",
            evaluate=lambda term, *values: DatatypeValue(term.sort, name, *values),
            expand=self._value if family.is_enumeration else None,
            qualified=not mentioned.issuperset(family.parameters),
        )
        self.selectors = tuple(
            Operator(
                selector,
                partial(self._selector_rank, place) if family.arity else (family(), sort),
                theory="datatypes",
                evaluate=partial(self._field, place),
                rewrite=partial(rewrite.selection, self.constructor, place),
                partial=True,
            )
            for place, (selector, sort) in enumerate(fields.items())
        )

    def build(self, sort: Sort, args: Iterable[object]) -> Term:
        return self.constructor(*args, indices=(sort,) if self.constructor.qualified else ())

    def _value(self, sort: Sort | None = None) -> Term:
        sort = sort or self.family()
        return Value(DatatypeValue(sort, self.name), sort)

    def _constructor_rank(self, sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
        family = self.family
        if len(sorts) != len(self.fields):
            return None
        if indices:
            sort: Sort = indices[0]
        else:
            found: dict[Sort, Sort] = {}
            pairs = list(zip(self.fields, sorts, strict=True))
            for declared, given in pairs:
                found.setdefault(declared, given)
                pairs += zip(declared.args, given.args, strict=False)
            if not all(parameter in found for parameter in family.parameters):
                return None
            sort = family(*(found[parameter] for parameter in family.parameters))
        fits = sort.constructor is family and family.shape(sort)[self.name] == sorts
        return sort if fits else None

    def _selector_rank(self, place: int, sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
        if len(sorts) != 1 or sorts[0].constructor is not self.family:
            return None
        return self.family.shape(sorts[0])[self.name][place]

    def _field(self, place: int, term: Term, value: DatatypeValue) -> Any:
        return value.fields[place] if value.constructor == self.name else UNSPECIFIED


def family_of(sort: Sort) -> Family:
    if not isinstance(sort, Sort) or not isinstance(sort.constructor, Family):
        raise SortError(f"{sort} is not a datatype")
    return sort.constructor


def variant_of(term: Term) -> Variant | None:
    """The constructor that a term applies, if it applies one."""
    family = term.sort.constructor
    if isinstance(family, Family):
        variant = family.variants.get(term.op.name)
        if variant is not None and variant.constructor is term.op:
            return variant
    return None


def parts(sort: Sort) -> list[Sort]:
    """A sort, its arguments, theirs, and so on."""
    found = [sort]
    for each in found:
        found += [arg for arg in each.args if arg not in found]
    return found


def shapes_within(root: Sort) -> dict[Sort, Shape]:
    """The shapes of a datatype and of those that its fields lead to, through datatypes alone."""
    shapes: dict[Sort, Shape] = {}
    pending = [root]
    while pending:
        sort = pending.pop()
        if isinstance(sort.constructor, Family) and sort not in shapes:
            shapes[sort] = sort.constructor.shape(sort)
            pending += [field for fields in shapes[sort].values() for field in fields]
    return shapes


def _tester_rank(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    if len(sorts) != 1:
        return None
    family_of(sorts[0]).variant(indices[0])
    return BOOL


IS = Operator(
    "is",
    _tester_rank,
    theory="datatypes",
    evaluate=lambda term, value: value.constructor == term.indices[0],
    rewrite=lambda term: rewrite.tester(family_of(term.args[0].sort), term),
    indices=1,
)
