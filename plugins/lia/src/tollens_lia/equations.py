"""Solving the equations that hold at present over the integers, and what follows from that.

Each function looks for a sum of unknowns whose value is fractional and that the bounds leave
little or no room. A branch on such a sum fails at once on one side or both, and the simplex's
conflict then names just the bounds that matter.
"""

from math import gcd

from tollens_lia.lattice import Lattice, add_multiple, is_whole, value_of

_LARGEST_GROWTH = 8  # of a proof's coefficients, times the dimension, over the constraints'


def unsolvable_sum(lattice: Lattice) -> dict[int, int] | None:
    """Hold the fixed variables. A sum that they fix at a fraction, if there is one."""
    for variable in sorted(lattice.fixed, key=lambda each: len(lattice.definitions[each])):
        if (direction := lattice.hold(variable)) is not None:
            coordinate = lattice.coordinates[direction]
            if not is_whole(value_of(lattice.simplex, coordinate)):
                return coordinate
    return None


def tightening_sums(lattice: Lattice) -> list[dict[int, int]]:
    """Given the equations, a variable moves in steps. These round its bounds to a step."""
    simplex, found = lattice.simplex, []
    for variable in lattice.definitions:
        movers = lattice.movers[variable]
        if not movers or not simplex.is_integer(variable):
            continue
        changes = {each: lattice.directions[each][variable] for each in movers}
        if not all(type(change) is int for change in changes.values()):
            continue
        if (step := gcd(*map(int, changes.values()))) == 1:
            continue
        steps: dict[int, int] = {}
        for direction, change in changes.items():
            add_multiple(steps, change // step, lattice.coordinates[direction])
        lattice.work += 4 * len(steps)
        if excess := value_of(simplex, steps)[0] % 1 * step:
            below = simplex.value(variable)[0] - excess
            lower, upper = simplex.lower(variable), simplex.upper(variable)
            if (lower and below < lower[0][0]) or (upper and below + step > upper[0][0]):
                found.append(steps)
    return found


def proof_sum(lattice: Lattice) -> dict[int, int] | None:
    """Why the constraints that meet at the present vertex share no integer point, if they do not.

    This is the cut from proofs of Dillig, Dillig and Aiken (2009).
    """
    simplex, largest = lattice.simplex, 1
    for variable, definition in lattice.definitions.items():
        bounds = simplex.lower(variable), simplex.upper(variable)
        if any(bound and bound[0] == simplex.value(variable) for bound in bounds):
            largest = max(largest, *map(abs, definition.values()))
            if (direction := lattice.hold(variable)) is not None:
                coordinate = lattice.coordinates[direction]
                if not is_whole(value_of(simplex, coordinate)):
                    limit = largest * _LARGEST_GROWTH * len(coordinate)
                    return coordinate if max(map(abs, coordinate.values())) <= limit else None
    return None
