"""Scripted decisions, so that a run from a textbook can be replayed."""

import re
from collections import deque
from collections.abc import Iterator, Mapping
from typing import Any

from tollens import TollensError
from tollens.plugin import Observer

_TOKEN = re.compile(r'\|[^|]*\||"[^"]*"|[()]|[^\s(),]+')


def _expressions(text: str) -> Iterator[str]:
    depth = start = 0
    for token in _TOKEN.finditer(text):
        start = start if depth else token.start()
        depth += {"(": 1, ")": -1}.get(token[0], 0)
        if depth == 0:
            yield text[start : token.end()]
        elif depth < 0:
            break
    if depth:
        raise TollensError(f"the brackets of --decide do not balance: {text}")


class Script(Observer):
    """Each check starts from the first literal."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        super().__init__(options)
        self._texts = list(_expressions(options["decide"]))
        self._pending: deque[int] = deque()

    def begin_check(self) -> None:
        self._pending = deque(map(self._literal, self._texts))

    def _literal(self, text: str) -> int:
        if not re.fullmatch(r"[-+]?[0-9]+", text):
            return self.view.read_literal(text)
        if not 0 < abs(int(text)) <= self.view.variables:
            raise TollensError(
                f"cannot decide {text}: the variables are 1 to {self.view.variables}"
            )
        return int(text)

    def decision(self) -> int:
        return self._pending.popleft() if self._pending else 0
