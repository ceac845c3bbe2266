"""Those who follow one solver's searches: its observers, and its proof."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens._encoding.host import Host
from tollens._plugins.specs import ObserverSpec, resolve
from tollens._sat.step import Step
from tollens._solver.observer import Observer, SearchView

if TYPE_CHECKING:
    from tollens._solver.proof import ProofFile


class Audience:
    def __init__(self, specs: list[ObserverSpec], options: Mapping[str, Any]) -> None:
        self._path: str | None = options["proof"]
        self._proof: ProofFile | None = None
        self._observers: list[Observer] = [resolve(spec.observer)(options) for spec in specs]
        self._is_watching = False

    def expect(self, plain: bool) -> bool:
        """Whether the proof had to start again, for a problem that is one Cnf or is not."""
        if self._path is None or (self._proof and (plain or not self._proof.plain)):
            return False
        from tollens._solver.proof import ProofFile

        self._proof = ProofFile(self._path, plain)
        return True

    def begin_search(self, host: Host) -> None:
        view, self._is_watching = SearchView(host), True
        if self._proof:
            self._proof.begin_search(view)
            host.engine.prove(self._proof.write, annotated=not self._proof.plain)
        for observer in self._observers:
            observer.begin_search(view)
        if self._observers:
            host.engine.observe(self._step)
            host.engine.guide = self._decision

    def begin_check(self) -> None:
        for observer in self._observers:
            observer.begin_check()

    def end_check(self) -> None:
        if self._proof:
            self._proof.end_check()
        for observer in self._observers if self._is_watching else ():
            observer.end_check()

    def _step(self, step: Step) -> None:
        for observer in self._observers:
            observer.step(step)

    def _decision(self) -> int:
        return next(filter(None, (observer.decision() for observer in self._observers)), 0)
