"""The unit cube test of Bromberger and Weidenbach (2016).

If the constraints have room for a cube with edges of length 1, rounding its centre gives an
integer point. Here the cube's edges are the free directions of a lattice.
"""

from collections.abc import Iterable
from fractions import Fraction

from tollens_lia.lattice import Lattice, Number, value_of
from tollens_lra import Simplex


def round_from_cube(lattice: Lattice, held: Iterable[int] = ()) -> bool:
    """Try to move the simplex to an integer point. The coordinates that are not free must be
    whole, and either fixed by the bounds or among those `held`."""
    simplex = lattice.simplex
    simplex.push()
    try:
        for direction in held:
            coordinate = simplex.define(lattice.coordinates[direction])
            _fix(simplex, coordinate, simplex.value(coordinate)[0])
        if not (all(_shrink(lattice, each) for each in lattice.definitions) and simplex.check()):
            return False
    finally:
        simplex.pop()
    point = {unknown: list(simplex.value(unknown)) for unknown in lattice.unknowns}
    for direction in lattice.free & lattice.coordinates.keys():
        lattice.poll()
        real, delta = value_of(simplex, lattice.coordinates[direction])
        if (error := real - round(real)) or delta:
            for variable, change in lattice.directions[direction].items():
                if variable in point:
                    point[variable][0] -= error * change
                    point[variable][1] -= delta * change
    return simplex.assign({unknown: (real, delta) for unknown, (real, delta) in point.items()})


def _fix(simplex: Simplex, variable: int, number: Number) -> None:
    simplex.assert_lower(variable, number)
    simplex.assert_upper(variable, number)


def _shrink(lattice: Lattice, variable: int) -> bool:
    """Move a variable's bounds inward by as much as rounding can change it."""
    simplex = lattice.simplex
    movers = lattice.movers[variable] & lattice.coordinates.keys()
    changes = [lattice.directions[each][variable] for each in movers]
    margin = Fraction(sum(max(change, -change) for change in changes), 2)
    if not margin:
        return True
    if is_integer := simplex.is_integer(variable):
        margin -= 1  # it ends whole, so it need only stay short of the next whole number
    lower, upper = simplex.lower(variable), simplex.upper(variable)
    return (
        not lower
        or simplex.assert_lower(
            variable, lower[0][0] + margin, strict=is_integer or lower[0][1] > 0
        )
    ) and (
        not upper
        or simplex.assert_upper(
            variable, upper[0][0] - margin, strict=is_integer or upper[0][1] < 0
        )
    )
