"""From a `Language`, which is as it was written, to the solver's simplified expression."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from tollens.plugin import poll
from tollens_strings.regular import expressions as re
from tollens_strings.regular.expressions import Regex

if TYPE_CHECKING:
    from tollens_strings.values import Language

_T = TypeVar("_T")


def _range(first: str, last: str) -> Regex:
    return re.between(ord(first), ord(last)) if len(first) == len(last) == 1 else re.NOTHING


_BUILDERS: dict[str, Callable[..., Regex]] = {
    "str.to_re": re.word,
    "re.range": _range,
    "re.none": lambda: re.NOTHING,
    "re.all": lambda: re.ANYTHING,
    "re.allchar": lambda: re.ANY_CHARACTER,
    "re.++": lambda *parts: re.sequence(parts),
    "re.union": lambda *parts: re.union(parts),
    "re.inter": lambda *parts: re.intersection(parts),
    "re.comp": re.complement,
    "re.*": re.loop,
    "re.+": lambda body: re.loop(body, 1),
    "re.loop": re.loop,
}


def translated(root: Language) -> Regex:
    return rebuilt(root, lambda name, parts, indices: _BUILDERS[name](*parts, *indices))


def rebuilt(root: Language, build: Callable[[str, Sequence[Any], tuple[int, ...]], _T]) -> _T:
    """From the leaves up. `build` gets an operator's name, its arguments and its indices."""
    done: dict[int, _T] = {}
    stack = [root]
    while stack:
        poll()
        top = stack[-1]
        inner = [part for part in top._parts if not isinstance(part, str)]
        if waiting := [part for part in inner if id(part) not in done]:
            stack += waiting
        elif id(stack.pop()) not in done:
            parts = [done[id(part)] for part in inner] or top._parts
            done[id(top)] = build(top._operator, parts, top._indices)
    return done[id(root)]
