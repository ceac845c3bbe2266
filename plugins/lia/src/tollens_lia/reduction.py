"""Basis reduction (Lenstra, Lenstra and Lovasz, 1982), in de Weger's form that needs no fractions.

Lengths are measured with each constraint scaled to the same width. The solutions are then thinnest
along the last coordinates of a reduced basis, which makes those the best to branch on.
"""

from fractions import Fraction

from tollens_lia.lattice import Lattice, Number

_PRECISION = 16
_MOST_BITS = 4000  # in a Gram determinant; with more, reducing costs more than it saves
_GUESSED_STEPS = 4  # the width of a constraint with one bound, in its largest coefficient


def reduce_basis(lattice: Lattice, basis: list[int], confined: list[int]) -> None:
    """Reduce these directions, which are not free, and put them in order."""
    widths = {variable: _width(lattice, variable) for variable in confined}
    scale = _PRECISION * max(widths.values())
    weights = {variable: (scale // width) ** 2 for variable, width in widths.items()}
    if len(basis) * max(weights.values()).bit_length() > _MOST_BITS:
        return

    def product(first: int, second: int) -> int:
        left, right = lattice.directions[first], lattice.directions[second]
        shared = left.keys() & right.keys() & weights.keys()
        return int(sum(weights[each] * left[each] * right[each] for each in shared))

    # Gram-Schmidt: volumes[i] is the Gram determinant of the first i directions, and
    # shadows[i][j] is volumes[j + 1] times the share of orthogonal direction j in direction i.
    volumes, shadows = [1], list[list[int]]()
    for index, direction in enumerate(basis):
        lattice.poll()
        row: list[int] = []
        shadows.append(row)
        for other in range(index + 1):
            entry = product(direction, basis[other])
            for step in range(other):
                entry = (volumes[step + 1] * entry - row[step] * shadows[other][step]) // volumes[
                    step
                ]
            row.append(entry)
        volumes.append(row.pop())
        if volumes[-1] <= 0:  # real unknowns absorb this direction, or rounding has hidden it
            return
    lattice.work += len(basis) ** 3 // 4

    def shorten(index: int, by: int) -> None:
        row, volume = shadows[index], volumes[by + 1]
        if multiple := (2 * row[by] + volume) // (2 * volume):
            lattice.subtract(basis[index], multiple, basis[by])
            row[by] -= multiple * volume
            row[:by] = [own - multiple * each for own, each in zip(row, shadows[by], strict=False)]

    index = 1
    while index < len(basis):
        lattice.poll()
        lattice.work += len(basis)
        shorten(index, index - 1)
        shadow, volume = shadows[index][-1], volumes[index]
        swapped = (volumes[index - 1] * volumes[index + 1] + shadow * shadow) // volume
        if 4 * swapped >= 3 * volume:
            for by in range(index - 2, -1, -1):
                shorten(index, by)
            index += 1
            continue
        basis[index - 1], basis[index] = basis[index], basis[index - 1]
        shadows[index - 1], shadows[index] = shadows[index][:-1], [*shadows[index - 1], shadow]
        for row in shadows[index + 1 :]:
            last = row[index]
            row[index] = (volumes[index + 1] * row[index - 1] - shadow * last) // volume
            row[index - 1] = (swapped * last + shadow * row[index]) // volumes[index + 1]
        volumes[index] = swapped
        index = max(1, index - 1)


def _width(lattice: Lattice, variable: int) -> Number:
    lower, upper = lattice.simplex.lower(variable), lattice.simplex.upper(variable)
    if lower and upper:
        return upper[0][0] - lower[0][0] or Fraction(1)
    return _GUESSED_STEPS * max(map(abs, lattice.definitions[variable].values()))
