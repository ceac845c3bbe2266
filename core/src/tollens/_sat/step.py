"""One step of a search, by the rules of abstract DPLL(T) (Nieuwenhuis et al., 2006)."""

from typing import NamedTuple


class Step(NamedTuple):
    """What an observer is told. docs/tracing.md has the fields that each rule fills."""

    rule: str
    level: int
    """The decision level after the step. A step that lowers it takes back the levels above."""
    literal: int | None = None
    """The literal that is assigned or explained."""
    clause: list[int] | None = None
    plugin: str | None = None
    """The theory that vouches for the step."""
    technique: str | None = None
    """The simplification that learned or forgot the clause."""
