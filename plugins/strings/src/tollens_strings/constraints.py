"""The four kinds of constraint to which every operator is reduced, beside arithmetic.

Each is in force while all of its `guards` are true. Lemmas see to it that its positions then lie
within its strings.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

from tollens import Term
from tollens.plugin import Context
from tollens_strings.regular.expressions import CHARACTERS, Regex
from tollens_strings.sums import ZERO, Integers, Sum


@dataclass(eq=False, slots=True)
class Constraint:
    guards: tuple[int, ...]
    text: Term


@dataclass(eq=False, slots=True)
class Link(Constraint):
    """`count` characters of the text from `start` are those of `other` from `other_start`."""

    start: Sum
    other: Term
    other_start: Sum
    count: Sum


@dataclass(eq=False, slots=True)
class Absence(Constraint):
    """The pattern occurs in the text at no position from `first` to `last`."""

    pattern: Term
    first: Sum
    last: Sum


@dataclass(eq=False, slots=True)
class Read(Constraint):
    """The character at this position has this code."""

    position: Sum
    code: Sum


@dataclass(eq=False, slots=True)
class Membership(Constraint):
    regex: Regex


_Kind = TypeVar("_Kind", bound=Constraint)


class Constraints:
    """All that the search has made, and the length of each string term."""

    def __init__(self, context: Context, integers: Integers) -> None:
        self._truth, self._integers = context.truth, integers
        self.lengths: dict[Term, Sum] = {}
        self.links: list[Link] = []
        self.absences: list[Absence] = []
        self.reads: list[Read] = []
        self.memberships: list[Membership] = []
        self.hints: list[Membership] = []
        """Memberships that other constraints enforce already."""
        self._codes: dict[object, Sum] = {}

    def in_force(self, constraints: Iterable[_Kind]) -> list[_Kind]:
        truth = self._truth
        return [each for each in constraints if all(map(truth, each.guards))]

    def read(self, guards: tuple[int, ...], text: Term, position: Sum) -> Sum:
        """The code at a position. It means nothing while the position is outside the text."""
        if text.is_value and not position.coefficients and 0 <= position.constant < len(text.value):
            return Sum(ord(text.value[position.constant]))
        integers, key = self._integers, (text.id, position.key)
        if key not in self._codes:
            code = self._codes[key] = integers.fresh() + ord("a")  # where the simplex starts
            integers.require([], integers.at_most(ZERO, code), integers.less(code, CHARACTERS))
        self.reads.append(Read(guards, text, position, self._codes[key]))
        return self._codes[key]
