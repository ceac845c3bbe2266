"""The vocabulary that all datatypes have in common, and Python's constructors."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeAlias

from tollens import Sort, SortError, Term
from tollens.plugin import Operator, Signature
from tollens_datatypes.families import IS, Family, family_of
from tollens_datatypes.syntax import match
from tollens_datatypes.wellformed import check_group

_Fields: TypeAlias = Mapping[str, Sort | str]

SIGNATURE = Signature(operators=[IS], forms={"match": match})


def Datatypes(declarations: Mapping[str, Mapping[str, _Fields]]) -> list[Sort]:
    """New, mutually recursive sorts, from `{datatype: {constructor: {selector: sort}}}`.

    A field's sort may be the name of one of these datatypes.
    """
    group = {name: Family(name, 0) for name in declarations}

    def resolved(sort: Sort | str) -> Sort:
        if isinstance(sort, Sort):
            return sort
        if not isinstance(sort, str) or sort not in group:
            raise SortError(f"{sort!r} is neither a sort nor one of the datatypes being declared")
        return group[sort]()

    for name, constructors in declarations.items():
        declaration = {
            constructor: {selector: resolved(sort) for selector, sort in fields.items()}
            for constructor, fields in constructors.items()
        }
        selectors = [selector for fields in declaration.values() for selector in fields]
        if len(set(selectors)) < len(selectors):
            raise SortError(f"two selectors of {name} have the same name")
        group[name].define((), declaration)
    check_group(list(group.values()))
    return [family() for family in group.values()]


def Datatype(name: str, /, **constructors: _Fields) -> Sort:
    """A new sort: `Datatype("List", nil={}, cons={"head": INT, "tail": "List"})`."""
    return Datatypes({name: constructors})[0]


def EnumSort(name: str, constructors: Iterable[str]) -> Sort:
    """A new sort with these values. Where a term of it is expected, a value's name will do."""
    return Datatypes({name: {constructor: {} for constructor in constructors}})[0]


def Constructor(sort: Sort, name: str) -> Callable[..., Term]:
    """A datatype's constructor, to be called with its fields, if it has any."""
    variant = family_of(sort).variant(name)
    return lambda *fields: variant.build(sort, fields)


def Selector(sort: Sort, name: str) -> Operator:
    for variant in family_of(sort).variants.values():
        for selector in variant.selectors:
            if selector.name == name:
                return selector
    raise SortError(f"{name} is not a selector of {sort}")


def Is(term: Term, constructor: str) -> Term:
    """The term was made by the constructor of this name."""
    return IS(term, indices=(constructor,))


def IsSpecified(selection: Term) -> Term:
    """The argument of this application of a selector has the selector's own constructor."""
    for arg in selection.args[:1]:
        for variant in family_of(arg.sort).variants.values():
            if selection.op in variant.selectors:
                return Is(arg, variant.name)
    raise SortError(f"{selection} is not an application of a selector")
