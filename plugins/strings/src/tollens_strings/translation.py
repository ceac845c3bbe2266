"""From a `Language`, which is as it was written, to the solver's simplified expression."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from tollens.plugin import poll
from tollens_strings.regular import expressions as re
from tollens_strings.regular.expressions import Regex

if TYPE_CHECKING:
    from tollens_strings.values import Language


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
    done: dict[int, Regex] = {}
    stack = [root]
    while stack:
        poll()
        top = stack[-1]
        inner = [part for part in top._parts if not isinstance(part, str)]
        if waiting := [part for part in inner if id(part) not in done]:
            stack += waiting
        elif id(stack.pop()) not in done:
            parts = [done[id(part)] for part in inner] or top._parts
            done[id(top)] = _BUILDERS[top._operator](*parts, *top._indices)
    return done[id(root)]
