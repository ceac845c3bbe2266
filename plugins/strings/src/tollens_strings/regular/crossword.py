"""Choosing characters for words of known lengths that share cells, each in its own language."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from tollens.plugin import poll
from tollens_strings.regular.alphabet import Alphabet
from tollens_strings.regular.derivatives import derivative
from tollens_strings.regular.expressions import Regex
from tollens_strings.regular.templates import Template

_Progress: TypeAlias = tuple[tuple[int, Regex], ...]
"""For each clue: how many of its symbols have been read, and the derivative by them."""


class Clue(NamedTuple):
    """Each symbol is a character's code, or a negative name for a character to choose."""

    symbols: Sequence[int]
    regex: Regex


class TooHardError(Exception):
    """The search has used up its effort."""


class Crossword:
    """A depth-first search that fills the longest clue first, and remembers its dead ends."""

    def __init__(self, clues: Sequence[Clue]) -> None:
        self._clues = sorted(clues, key=lambda clue: -len(clue.symbols))
        self._templates = [Template(clue.symbols) for clue in self._clues]
        self._codes = Alphabet(clue.regex for clue in clues).representatives()
        self._users: defaultdict[int, dict[int, None]] = defaultdict(dict)
        for number, clue in enumerate(self._clues):
            for symbol in clue.symbols:
                if symbol < 0:
                    self._users[symbol][number] = None
        self._chosen: dict[int, int] = {}

    def solve(self, effort: int) -> dict[int, int] | None:
        """A code for each name, or None. Raises TooHardError after so many dead ends."""
        names, chosen = list(self._users), self._chosen
        start = tuple((0, clue.regex) for clue in self._clues)
        progress = self._advance(start, range(len(start)))
        if progress is None:
            return None
        dead: defaultdict[_Progress, set[tuple[int | None, ...]]] = defaultdict(set)
        stack: list[tuple[_Progress, Iterator[int]]] = [(progress, iter(self._codes))]
        while stack and len(stack) <= len(names):
            poll()
            name, (progress, codes) = names[len(stack) - 1], stack[-1]
            if (code := next(codes, None)) is None:
                chosen.pop(name, None)
                dead[progress].add(self._unread(progress))
                stack.pop()
                if (effort := effort - 1) < 0:
                    raise TooHardError
                continue
            chosen[name] = code
            ahead = self._advance(progress, self._users[name])
            if ahead is not None and not (ahead in dead and self._unread(ahead) in dead[ahead]):
                stack.append((ahead, iter(self._codes)))
        return chosen if stack else None

    def _advance(
        self, progress: _Progress, numbers: Sequence[int] | dict[int, None]
    ) -> _Progress | None:
        """Read on in these clues as far as characters are known. None if one cannot be finished."""
        ahead = list(progress)
        for number in numbers:
            symbols, (place, state) = self._clues[number].symbols, progress[number]
            while place < len(symbols):
                if (code := self._chosen.get(symbols[place], symbols[place])) < 0:
                    break
                place, state = place + 1, derivative(state, code)
            if not self._templates[number].fits(state, place):
                return None
            ahead[number] = place, state
        return tuple(ahead)

    def _unread(self, progress: _Progress) -> tuple[int | None, ...]:
        """The choices that some clue has yet to read, on which a dead end also depends."""
        rests = (clue.symbols[at:] for clue, (at, _) in zip(self._clues, progress, strict=True))
        return tuple(self._chosen.get(symbol) for rest in rests for symbol in rest)
