"""Whether a language has a word of a given length with given characters in given places."""

from collections.abc import Sequence

from tollens.plugin import poll
from tollens_strings.regular.automata import successors
from tollens_strings.regular.derivatives import derivative
from tollens_strings.regular.expressions import ANYTHING, Regex


class Template:
    """A word with holes: each symbol is a character's code, or negative for any character."""

    def __init__(self, symbols: Sequence[int]) -> None:
        self._symbols = symbols
        self._known: dict[tuple[int, Regex], bool] = {}

    def fits(self, regex: Regex, start: int = 0) -> bool:
        """Whether the language has a word for the symbols from `start` on. Depth first."""
        symbols, known = self._symbols, self._known
        path: list[tuple[int, Regex]] = []
        choices = [iter(regex.alternatives)]
        while choices:
            state = next(choices[-1], None)
            if state is None:
                choices.pop()
                if path:
                    known[path.pop()] = False
                continue
            place = start + len(path)
            left = len(symbols) - place
            if not state.shortest <= left <= state.longest:
                continue
            answer = known.get((place, state)) if left else state.nullable
            if answer or state is ANYTHING:
                known.update(dict.fromkeys(path, True))
                return True
            if answer is None:
                poll()
                path.append((place, state))
                code = symbols[place]
                ahead = successors(state) if code < 0 else derivative(state, code).alternatives
                choices.append(iter(ahead))
        return False
