"""The integer points, in coordinates that suit the constraints.

A point is a sum of multiples of directions: whole multiples of the integer directions, and any of
the real ones. At first each unknown is a direction. Unimodular steps, as in a Hermite normal form,
then change the basis, so a point is integral exactly when its coordinates are whole.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from tollens_lra import Simplex

Number: TypeAlias = int | Fraction
Delta: TypeAlias = tuple[Number, Number]


class Lattice:
    def __init__(self, simplex: Simplex, poll: Callable[[], None]) -> None:
        self.simplex, self.poll = simplex, poll
        self.work = 0
        self.fixed = simplex.fixed()
        fixed = set(self.fixed)
        self.definitions = {each: simplex.definition(each) for each in simplex.bounded()}
        """Of the variables that have a bound."""
        self.directions: dict[int, dict[int, Number]] = {}
        """How much each direction changes the unknowns and the bounded slacks."""
        for variable, definition in self.definitions.items():
            poll()
            self.work += 4 + len(definition)
            for unknown, coefficient in definition.items():
                if unknown not in fixed:
                    self.directions.setdefault(unknown, {unknown: 1})[variable] = coefficient
        self.unknowns = set(self.directions)
        self.coordinates = {each: {each: 1} for each in self.directions if simplex.is_integer(each)}
        """Of each integer direction, as a sum of unknowns."""
        self.free = set(self.directions)
        """The directions that change none of the variables given to `hold`."""
        self.movers: defaultdict[int, set[int]] = defaultdict(set)
        """The free directions that change a variable."""
        for direction, changes in self.directions.items():
            for variable in changes:
                self.movers[variable].add(direction)

    def hold(self, variable: int) -> int | None:
        """Leave only one free direction that changes a variable, and withdraw that one.

        Returns it if it is an integer direction: the held variables then fix its coordinate.
        """
        movers, directions = self.movers[variable], self.directions
        if not movers:
            return None
        while True:
            self.poll()
            pivot = min(
                movers,
                key=lambda each: (
                    each in self.coordinates,
                    abs(directions[each][variable]),
                    len(directions[each]),
                ),
            )
            if len(movers) == 1:
                break
            step = directions[pivot][variable]
            for other in movers - {pivot}:
                change = directions[other][variable]
                if pivot in self.coordinates:
                    self.subtract(other, (2 * change + step) // (2 * step), pivot)
                else:
                    self.subtract(other, Fraction(change, step), pivot)
        self.free.remove(pivot)
        for changed in directions[pivot]:
            self.movers[changed].discard(pivot)
        return pivot if pivot in self.coordinates else None

    def subtract(self, target: int, multiple: Number, source: int) -> None:
        """Take a multiple of one direction from another, and keep the coordinates in step."""
        if not multiple:
            return
        changes, is_free = self.directions[target], target in self.free
        for variable, change in self.directions[source].items():
            if total := changes.get(variable, 0) - multiple * change:
                if is_free and variable not in changes:
                    self.movers[variable].add(target)
                changes[variable] = total
            else:
                del changes[variable]
                self.movers[variable].discard(target)
        self.work += len(self.directions[source])
        if source in self.coordinates:
            add_multiple(self.coordinates[source], int(multiple), self.coordinates[target])


def add_multiple(total: dict[int, int], multiple: int, part: dict[int, int]) -> None:
    for unknown, coefficient in part.items():
        if coefficient := total.get(unknown, 0) + multiple * coefficient:
            total[unknown] = coefficient
        else:
            total.pop(unknown, None)


def value_of(simplex: Simplex, coefficients: dict[int, int]) -> Delta:
    real: Number = 0
    delta: Number = 0
    for unknown, coefficient in coefficients.items():
        value = simplex.value(unknown)
        real += coefficient * value[0]
        delta += coefficient * value[1]
    return real, delta


def is_whole(value: Delta) -> bool:
    return value[0].denominator == 1 and not value[1]
