"""The very last of the final checks: it shows the model to theories that define `check_model`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tollens._models.builder import ModelBuilder
from tollens._sat.verdict import Verdict
from tollens._theories.theory import Theory

if TYPE_CHECKING:
    from tollens._theories.context import Context


class Candidates(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.judges: list[Theory] = []
        self.model: ModelBuilder | None = None
        """What they last saw. It becomes the answer, since values may depend on who asked first."""

    def final_check(self) -> Verdict:
        host = self.context._host
        if host.suppositions != host.supposed:
            return Verdict.UNKNOWN  # the search is about to start again
        self.model = ModelBuilder(host)
        for judge in self.judges:
            try:
                verdict = judge.check_model(self.model)
            except Exception as error:
                raise judge.context._blame(error) from error
            if verdict is not Verdict.CONSISTENT:
                return verdict
        return Verdict.CONSISTENT
