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

_SCALES = 0, 0, 0, 1, 2, 4, 10  # the most doublings or halvings in a jump
_CHANGE_OF_SIGN = 0.3
_STAYING_NEAR = 0.8  # the chance that only the latest variables jump, which undoes the least
_MOST_JUMPS = 3  # at once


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
            if noise.random() < _STAYING_NEAR:
                culprits = culprits[-_MOST_JUMPS:]
            jumping = noise.sample(culprits, noise.randint(1, min(len(culprits), _MOST_JUMPS)))
            for each in jumping:
                scale = noise.choice(_SCALES)
                size = fmpq(noise.randint(1, 16), 16) * fmpq(2) ** noise.randint(-scale, scale)
                is_negative = (point.values[each] < fmpq(0)) != (noise.random() < _CHANGE_OF_SIGN)
                hints[each] = -size if is_negative else size
            while any(each in point.values for each in jumping):
                point.pop()
    return None
