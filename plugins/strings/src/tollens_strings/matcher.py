"""Matching a `Language` against a known text, straight from the standard's definitions.

It checks models, and so uses none of the solver's derivatives. An expression takes a set of
positions in the text to the set of those at which one of its words, starting there, can stop.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

from tollens.plugin import poll

if TYPE_CHECKING:
    from tollens_strings.values import Language

_Places: TypeAlias = frozenset[int]
_Question: TypeAlias = tuple["Language", _Places]
_Steps: TypeAlias = Generator[_Question, _Places, _Places]
_NOWHERE: _Places = frozenset()
_MOST_REMEMBERED = 100_000


class Matcher:
    def __init__(self, text: str) -> None:
        self._text = text
        self._known: dict[tuple[int, _Places], _Places] = {}  # by id, as `==` is dear on languages

    def accepts(self, language: Language) -> bool:
        return len(self._text) in self._stops(language, frozenset([0]))

    def matches(self, language: Language) -> Iterator[tuple[int, int]]:
        """From left to right, where each shortest match that is not empty starts and stops."""
        start, last = 0, max(self._stops(language, self._onwards(0)), default=0)
        while start < last:
            stop = min(self._stops(language, frozenset([start])) - {start}, default=None)
            if stop is not None:
                yield start, stop
            start = stop or start + 1

    def _onwards(self, start: int) -> _Places:
        return frozenset(range(start, len(self._text) + 1))

    def _stops(self, language: Language, starts: _Places) -> _Places:
        """Runs `_steps` with a stack of its own, and once for each question."""
        stack = [((id(language), starts), self._steps(language, starts))]
        answer: Any = None
        while stack:
            key, running = stack[-1]
            try:
                language, starts = running.send(answer)
            except StopIteration as stop:
                poll()
                if len(self._known) > _MOST_REMEMBERED:
                    self._known.clear()
                answer = self._known[key] = stop.value
                stack.pop()
            else:
                key = id(language), starts
                if (answer := self._known.get(key) if starts else _NOWHERE) is None:
                    stack.append((key, self._steps(language, starts)))
        return frozenset(answer)

    def _steps(self, language: Language, starts: _Places) -> _Steps:
        text, parts, stops = self._text, language._parts, set[int]()
        match language._operator:
            case "str.to_re":
                return frozenset(
                    at + len(parts[0]) for at in starts if text.startswith(parts[0], at)
                )
            case "re.range" if len(parts[0]) == len(parts[1]) == 1:
                return frozenset(
                    at + 1 for at in starts if parts[0] <= text[at : at + 1] <= parts[1]
                )
            case "re.allchar":
                return frozenset(at + 1 for at in starts if at < len(text))
            case "re.all":
                return self._onwards(min(starts))
            case "re.++":
                for part in parts:
                    starts = yield part, starts
                return starts
            case "re.union":
                for part in parts:
                    stops |= yield part, starts
            case "re.inter":
                for start in starts:
                    common = yield parts[0], frozenset([start])
                    for part in parts[1:]:
                        common &= yield part, frozenset([start])
                    stops |= common
            case "re.comp":
                for start in starts:
                    stops |= self._onwards(start) - (yield parts[0], frozenset([start]))
            case "re.*" | "re.+" | "re.loop":
                endless = int(language._operator == "re.+"), len(text) + 1
                return (yield from _repeat(parts[0], starts, *(language._indices or endless)))
        return frozenset(stops)


def _repeat(body: Language, starts: _Places, least: int, most: int) -> _Steps:
    if least > most:
        return _NOWHERE
    for _ in range(least):  # it soon runs out of text, or has the empty word and settles
        before, starts = starts, (yield body, starts)
        if starts == before:
            break
    stops = set(starts)
    for _ in range(most - least):
        if not (starts := (yield body, starts) - stops):
            break
        stops |= starts
    return frozenset(stops)
