"""Which constraints are bounded on both sides, if only by the others.

Branching in those directions must end. In all others the solutions widen without limit, so the
cube test succeeds there (Bromberger, 2018).
"""

from tollens_lia.lattice import Lattice
from tollens_lra import Simplex


def confined_variables(lattice: Lattice) -> list[int]:
    """The variables that no ray changes. A ray satisfies the bounds with each made 0."""
    simplex, cone = lattice.simplex, Simplex(lattice.poll)
    unknowns = {unknown: cone.add_unknown() for unknown in lattice.unknowns}
    confined = []
    one_sided: dict[int, tuple[int, bool]] = {}
    for variable, definition in lattice.definitions.items():
        if not lattice.movers[variable]:
            if moving := {
                unknowns[key]: each for key, each in definition.items() if key in unknowns
            }:
                _pin(cone, cone.define(moving))
            continue
        image = cone.define(
            {unknowns[key]: each for key, each in definition.items() if key in unknowns}
        )
        if simplex.lower(variable) and simplex.upper(variable):
            confined.append(variable)
            _pin(cone, image)
        else:
            one_sided[variable] = image, simplex.lower(variable) is not None
    while not _has_inner_ray(cone, one_sided):
        # A conflict sums bounds to 0 > 0, so every ray meets each of them exactly.
        for reason in set(cone.conflict()):
            confined.append(reason - 1)
            _pin(cone, one_sided.pop(reason - 1)[0])
        lattice.work += len(one_sided)
    lattice.work += 20 * cone.pivots
    return confined


def _pin(cone: Simplex, image: int) -> None:
    cone.assert_lower(image, 0)
    cone.assert_upper(image, 0)


def _has_inner_ray(cone: Simplex, one_sided: dict[int, tuple[int, bool]]) -> bool:
    cone.push()
    found = (
        all(
            cone.assert_lower(image, 1, variable + 1)
            if rises
            else cone.assert_upper(image, -1, variable + 1)
            for variable, (image, rises) in one_sided.items()
        )
        and cone.check()
    )
    cone.pop()
    return found
