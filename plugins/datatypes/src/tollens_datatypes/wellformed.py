"""What datatypes that are declared together must satisfy."""

from collections.abc import Sequence

from tollens import Sort, SortError
from tollens_datatypes.families import Family, parts, shapes_within


def check_group(group: Sequence[Family]) -> None:
    """Raise SortError unless the theory can decide these, and each has a finite value."""
    for family in group:
        _check_uniform(family, group)
    for family in group:
        sort = family(*family.parameters)
        _check_containers(sort)
        _check_inhabited(sort)


def _check_uniform(family: Family, group: Sequence[Family]) -> None:
    """Recursion that builds on a parameter would lead to infinitely many sorts."""
    fields = [field for variant in family.variants.values() for field in variant.fields]
    for sort in (part for field in fields for part in parts(field) if part.constructor in group):
        if any(arg.args and set(parts(arg)) & set(family.parameters) for arg in sort.args):
            raise SortError(
                f"{family.name} recurs as {sort}: in recursion, a parameter must be passed as it is"
            )


def _check_containers(root: Sort) -> None:
    for holder, shape in shapes_within(root).items():
        for field in (field for fields in shape.values() for field in fields):
            if not isinstance(field.constructor, Family) and holder in _reachable(field):
                raise SortError(
                    f"{holder} recurs within {field}: recursion can pass only through datatypes"
                )


def _reachable(root: Sort) -> list[Sort]:
    """The sorts whose values a value of this one can hold."""
    found = [root]
    for sort in found:
        family = sort.constructor
        rows = family.shape(sort).values() if isinstance(family, Family) else [sort.args]
        found += {inner for row in rows for inner in row}.difference(found)
    return found


def _check_inhabited(root: Sort) -> None:
    shapes = shapes_within(root)
    empty = set(shapes)
    while filled := {sort for sort in empty if any(map(empty.isdisjoint, shapes[sort].values()))}:
        empty -= filled
    if root in empty:
        raise SortError(
            f"the datatype {root.constructor.name} has no finite value: "
            "give it a constructor that does not recur"
        )
