"""Taking a datatype elsewhere: as SMT-LIB declarations, or in a pickle.

Either way it brings along every datatype that its fields lead to.
"""

from collections.abc import Callable
from typing import Any, TypeAlias
from uuid import uuid4
from weakref import WeakKeyDictionary, WeakValueDictionary

from tollens import BOOL, Sort
from tollens.plugin import SortConstructor, quote, sort_parameter
from tollens_datatypes.families import Family, parts
from tollens_datatypes.values import DatatypeValue

_Field: TypeAlias = tuple[int | str | Sort, tuple[Any, ...], tuple[int, ...]]
"""A parameter's place, a datatype's token or a sort of its family; arguments; and indices."""
_Description: TypeAlias = tuple[str, list[str], dict[str, dict[str, _Field]]]
_Row: TypeAlias = tuple[Sort, str, list[Any], list[int]]

# Two datatypes of one name and shape differ. A token tells which of them has come back.
_tokens: WeakKeyDictionary[Family, str] = WeakKeyDictionary()
_families: WeakValueDictionary[str, Family] = WeakValueDictionary()


def _reachable(root: SortConstructor) -> list[SortConstructor]:
    found = [root]
    for family in found:
        for variant in family.variants.values() if isinstance(family, Family) else ():
            used = dict.fromkeys(p.constructor for field in variant.fields for p in parts(field))
            found += [each for each in used if each not in found]
    return found


def declarations(root: Family) -> list[str]:
    """One command for each mutually recursive group, after those for the sorts that it uses."""
    reach = {family: _reachable(family) for family in _reachable(root)}
    lines = []
    for family in sorted(reach, key=lambda family: len(reach[family])):
        if not isinstance(family, Family):
            lines += family.declarations()
            continue
        group = [
            each for each in reach[family] if isinstance(each, Family) and family in reach[each]
        ]
        group.sort(key=lambda each: each.name)
        heads = " ".join(f"({quote(each.name)} {each.arity})" for each in group)
        lines.append(f"(declare-datatypes ({heads}) ({' '.join(map(_body, group))}))")
    return list(dict.fromkeys(lines))


def _body(family: Family) -> str:
    constructors = []
    for variant in family.variants.values():
        fields = zip(variant.selectors, variant.fields, strict=True)
        selectors = "".join(f" ({quote(selector.name)} {sort})" for selector, sort in fields)
        constructors.append(f"({quote(variant.name)}{selectors})")
    body = f"({' '.join(constructors)})"
    return f"(par ({' '.join(map(str, family.parameters))}) {body})" if family.arity else body


def reduce_family(root: Family) -> tuple[Callable[..., Family], tuple[Any, ...]]:
    group = [family for family in _reachable(root) if isinstance(family, Family)]
    for family in group:
        _families[_tokens.setdefault(family, uuid4().hex)] = family
    return load_family, (_tokens[root], {_tokens[family]: _describe(family) for family in group})


def _describe(family: Family) -> _Description:
    def field(sort: Sort) -> _Field:
        head: int | str | Sort
        if sort in family.parameters:
            head = family.parameters.index(sort)
        elif isinstance(sort.constructor, Family):
            head = _tokens[sort.constructor]
        else:
            head = sort.constructor(*[BOOL] * len(sort.args), indices=sort.indices)
        return head, tuple(map(field, sort.args)), sort.indices

    variants = {
        name: {op.name: field(sort) for op, sort in zip(each.selectors, each.fields, strict=True)}
        for name, each in family.variants.items()
    }
    return family.name, [each.constructor.name for each in family.parameters], variants


def load_family(root: str, group: dict[str, _Description]) -> Family:
    known = {token: family for token in group if (family := _families.get(token)) is not None}
    new = {t: Family(group[t][0], len(group[t][1])) for t in group if t not in known}
    known |= new

    def sort(field: _Field, parameters: list[Sort]) -> Sort:
        head, args, indices = field
        if isinstance(head, int):
            return parameters[head]
        constructor = known[head] if isinstance(head, str) else head.constructor
        return constructor(*(sort(arg, parameters) for arg in args), indices=indices)

    for token, family in new.items():
        _, names, variants = group[token]
        parameters = [sort_parameter(name) for name in names]
        declaration = {
            name: {selector: sort(field, parameters) for selector, field in fields.items()}
            for name, fields in variants.items()
        }
        family.define(parameters, declaration)
        _tokens[family], _families[token] = token, family
    return known[root]


def reduce_value(root: DatatypeValue) -> tuple[Callable[..., DatatypeValue], tuple[Any, ...]]:
    """Flat, so that a long list costs no stack. A row names its inner values by place."""
    places: dict[DatatypeValue, int] = {}
    rows: list[_Row] = []
    stack = [root]
    while stack:
        value = stack[-1]
        inner = {at: x for at, x in enumerate(value.fields) if isinstance(x, DatatypeValue)}
        if missing := [each for each in inner.values() if each not in places]:
            stack += missing
        elif stack.pop() not in places:
            fields = [places[x] if at in inner else x for at, x in enumerate(value.fields)]
            places[value] = len(rows)
            rows.append((value.sort, value.constructor, fields, list(inner)))
    return load_value, (rows,)


def load_value(rows: list[_Row]) -> DatatypeValue:
    values: list[DatatypeValue] = []
    for sort, constructor, fields, inner in rows:
        filled = (values[x] if at in inner else x for at, x in enumerate(fields))
        values.append(DatatypeValue(sort, constructor, *filled))
    return values[-1]
