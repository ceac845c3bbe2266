"""The sort of a plain Python value where nothing else tells it, as in `If(p, 1, 0)`."""

from collections.abc import Iterator
from numbers import Integral, Real

from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import resolve
from tollens._plugins.standard import PROVIDERS
from tollens._terms.sort import Sort

_SORT_NAMES = {Integral: ("Int", "Real"), Real: ("Real",), str: ("String",)}
_found: dict[str, Sort | None] = {}


def usual_sorts(values: list[object]) -> Iterator[Sort]:
    """The installed sorts that such values usually have, the narrowest first."""
    kinds = [kind for kind in _SORT_NAMES if any(isinstance(value, kind) for value in values)]
    for name in dict.fromkeys(name for kind in kinds for name in _SORT_NAMES[kind]):
        if name not in _found:
            _found[name] = _installed(name)
        if (sort := _found[name]) is not None:
            yield sort


def _installed(name: str) -> Sort | None:
    spec = Catalog().theories.get(PROVIDERS[name])
    if spec is None or spec.signature is None:
        return None
    return next((each() for each in resolve(spec.signature).sorts if each.name == name), None)
