"""Those who follow one solver's searches: its observers, and its proof."""

from typing import TYPE_CHECKING, Any

from tollens._plugins.catalog import Catalog
from tollens._plugins.specs import resolve
from tollens._sat.step import Step
from tollens._solver.observer import Observer, SearchView
from tollens._theories.host import Host

if TYPE_CHECKING:
    from tollens._languages.symbols import Symbols
    from tollens._solver.proof import ProofFile


class Audience:
    def __init__(self, catalog: Catalog, options: dict[str, Any]) -> None:
        self._specs, self._options = catalog.observers.values(), options
        self.asked: list[str] = []
        """The options that ask for a proof or an observer."""
        self.symbols: Symbols | None = None
        """The names of the script that drives the solver, if one does."""
        self._dismiss()

    def _dismiss(self) -> None:
        self._proof: ProofFile | None = None
        self._observers: list[Observer] = []
        self._is_watching = False

    def note_change(self, option: str, value: Any) -> None:
        """If the option is the proof's or an observer's, the next check starts them all afresh."""
        specs = [spec for spec in self._specs if option in spec.options]
        if specs or option == "proof":
            self._dismiss()
            self.asked = [each for each in self.asked if each != option]
            if value:
                self.asked.append(option)
                self._options.update({name: False for spec in specs for name in spec.turns_off})

    def expect(self, plain: bool) -> bool:
        """A check is coming, of one Cnf alone or not. True if the proof had to start again."""
        if not self._observers:
            wanted = [spec for spec in self._specs if set(spec.options) & set(self.asked)]
            self._observers = [resolve(spec.observer)(self._options) for spec in wanted]
        path = self._options["proof"]
        if path is None or (self._proof and (plain or not self._proof.plain)):
            return False
        from tollens._solver.proof import ProofFile

        self._proof = ProofFile(path, plain)
        return True

    def begin_search(self, host: Host) -> None:
        view, self._is_watching = SearchView(host, self.symbols), True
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
