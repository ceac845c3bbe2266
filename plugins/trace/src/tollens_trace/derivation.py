"""The state of abstract DPLL(T), rebuilt from the steps: the trail and the conflict set."""

from typing import Any, NamedTuple

from tollens.plugin import Observer, SearchView, Step

CONFLICTS = ("Conflict", "TheoryConflict")
EXPLANATIONS = ("Explain", "TheoryExplain")
_LONGEST_ATOM = 200


class Entry(NamedTuple):
    literal: int
    level: int
    decided: bool
    reason: list[int] | None
    """None for a decision, or for a theory's implication until it has been explained."""
    plugin: str | None


class Derivation(Observer):
    """The base of every trace. `show` is called once a step has taken effect."""

    def begin_search(self, view: SearchView) -> None:
        super().begin_search(view)
        self.trail: list[Entry] = []
        self.entries: dict[int, Entry] = {}  # by true literal
        self.conflict: list[int] | None = None  # resolved as far as it has been explained
        self.analysis: list[Step] = []  # the latest conflict, and then its explanations
        self._named: set[int] = set()

    def step(self, step: Step) -> None:
        clause, literal = step.clause or [], step.literal or 0
        if step.rule in CONFLICTS:
            self.conflict, self.analysis = clause, [step]
        elif step.rule in EXPLANATIONS:
            merged = dict.fromkeys([*(self.conflict or ()), *clause])
            self.conflict = [each for each in merged if abs(each) != abs(literal)]
            self.analysis.append(step)
        elif step.rule in ("Backjump", "Backtrack", "Restart"):
            self.conflict = None
            while self.trail and self.trail[-1].level > step.level:
                del self.entries[self.trail.pop().literal]
        if literal and step.rule not in EXPLANATIONS:
            entry = Entry(literal, step.level, step.rule == "Decide", step.clause, step.plugin)
            self.trail.append(entry)
            self.entries[literal] = entry
        self.show(step)

    def show(self, step: Step) -> None:
        raise NotImplementedError

    def atom(self, literal: int) -> str | None:
        formula = self.view.formula(literal)
        text = None if formula is None else str(formula)
        return text[:_LONGEST_ATOM] + "..." if text and len(text) > _LONGEST_ATOM else text

    def new_atoms(self, step: Step) -> dict[int, str]:
        """The formulas of the step's variables that no earlier call has given."""
        new = {abs(each) for each in (step.literal, *(step.clause or ())) if each} - self._named
        self._named |= new
        return {variable: text for variable in sorted(new) if (text := self.atom(variable))}


def fields(step: Step) -> dict[str, Any]:
    return {name: value for name, value in step._asdict().items() if value is not None}
