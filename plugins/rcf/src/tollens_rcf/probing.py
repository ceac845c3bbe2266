"""A search for a solution that projects nothing, and so is cheap but can refute nothing.

Each variable in turn takes a value that satisfies the constraints that it completes. Where there is
none, one of the variables to blame jumps to a random value. Jumps span many orders of magnitude,
since far from the origin a few monomials decide the sign of a polynomial.
"""

from collections.abc import Sequence
from random import Random

from flint import fmpq

from tollens_rcf.cell import Interval, Reason
from tollens_rcf.covering import Covering, Line
from tollens_rcf.formula import Formula
from tollens_rcf.roots import Number

_NEAR_SCALES, _FAR_SCALES = (0, 0, 1, 3), (0, 2, 10, 30)  # the most doublings or halvings
_FAR_JUMP, _CHANGE_OF_SIGN = 0.3, 0.4  # chances
_MOST_NEAR_JUMPS = 3


def probe(
    covering: Covering, variables: Sequence[int], constraints: Sequence[Formula], noise: Random
) -> Reason | None:
    """As `Covering.search`, but where there is no solution it may run until its effort is spent."""
    point, violation = covering.point, covering.violations(variables, constraints)
    hints, base = dict[int, Number](), point.depth
    if reason := violation(0):
        return reason
    while (depth := point.depth - base) < len(variables):
        variable = variables[depth]
        line, blamed = Line(variable, hints.get(variable)), set[int]()
        while (value := line.sample(noise)) is not None:
            point.push(variable, value)
            if (reason := violation(depth + 1)) is None:
                hints[variable] = value
                break
            covering.effort.spend(3)
            blamed.update(constraints[reason.origins.bit_length() - 1].variables)
            line.exclude(Interval(point, variable, reason))
            point.pop()
        else:
            if not (culprits := [each for each in variables[:depth] if each in blamed]):
                return line.project(point)
            covering.effort.counts["jumps"] += 1
            jumping = _jumps({each: point.values[each] for each in culprits}, noise)
            hints.update(jumping)
            while any(each in point.values for each in jumping):
                point.pop()
    return None


def _jumps(values: dict[int, Number], noise: Random) -> dict[int, fmpq]:
    """New values: a far jump for all of these variables, or a near one for some of the latest."""
    if noise.random() < _FAR_JUMP:
        chosen, scale, turning = list(values), noise.choice(_FAR_SCALES), 0.0
    else:
        latest = list(values)[-_MOST_NEAR_JUMPS:]
        chosen = noise.sample(latest, noise.randint(1, len(latest)))
        scale, turning = noise.choice(_NEAR_SCALES), _CHANGE_OF_SIGN
    jumps = {}
    for variable in chosen:
        size = fmpq(noise.randint(1, 16), 16) * fmpq(2) ** noise.randint(-scale, scale)
        is_negative = (values[variable] < fmpq(0)) != (noise.random() < turning)
        jumps[variable] = -size if is_negative else size
    return jumps
