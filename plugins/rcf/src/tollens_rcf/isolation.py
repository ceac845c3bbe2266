"""Isolating the real roots of an irreducible polynomial, by Descartes' rule of signs.

Collins and Akritas, "Polynomial real root isolation using Descarte's rule of signs" (1976). The
polynomial has degree two or more, so no root is rational and none falls on an interval's end.
"""

from itertools import pairwise

from flint import fmpq, fmpz_poly

from tollens_rcf.effort import Effort

_X_PLUS_ONE, _TWO_X, _MINUS_X = fmpz_poly([1, 1]), fmpz_poly([0, 2]), fmpz_poly([0, -1])


def isolate(polynomial: fmpz_poly, effort: Effort) -> list[tuple[fmpq, fmpq]]:
    """Disjoint open intervals in ascending order, with one root in each."""
    if polynomial.degree() == 2:
        return _quadratic(polynomial)
    negative = [(-upper, -lower) for lower, upper in _positive(polynomial(_MINUS_X), effort)]
    return negative[::-1] + _positive(polynomial, effort)


def _quadratic(polynomial: fmpz_poly) -> list[tuple[fmpq, fmpq]]:
    c, b, a = polynomial.coeffs()
    if (discriminant := b * b - 4 * a * c) < 0:
        return []
    root = (discriminant << 16).isqrt()
    ends = [fmpq(-256 * b + offset, 512 * a) for offset in (-root - 1, -root, root, root + 1)]
    ends.sort()
    return [(ends[0], ends[1]), (ends[2], ends[3])]


def _variations(polynomial: fmpz_poly) -> int:
    signs = [coefficient > 0 for coefficient in polynomial.coeffs() if coefficient]
    return sum(first != second for first, second in pairwise(signs))


def _positive(polynomial: fmpz_poly, effort: Effort) -> list[tuple[fmpq, fmpq]]:
    if not _variations(polynomial):
        return []
    *rest, leading = (coefficient.bit_length() for coefficient in polynomial.coeffs())
    degree = len(rest)
    # Fujiwara's bound, rounded up to a power of two.
    bound = 2 ** max(0, *(2 + (bits - leading) // (degree - i) for i, bits in enumerate(rest)))
    found = []
    # Each polynomial has in (0, 1) the roots that the given one has in the interval.
    stack = [(polynomial(fmpz_poly([0, bound])), fmpq(0), fmpq(bound))]
    while stack:
        scaled, lower, upper = stack.pop()
        effort.spend(1 + degree * (degree + scaled.height_bits()) // 5000)
        mirrored = fmpz_poly(scaled.coeffs()[::-1])
        count = _variations(mirrored(_X_PLUS_ONE))
        if count == 1:
            found.append((lower, upper))
        elif count:
            left = fmpz_poly(mirrored(_TWO_X).coeffs()[::-1])
            left //= left.content()
            middle = (lower + upper) / 2
            stack += [(left(_X_PLUS_ONE), middle, upper), (left, lower, middle)]
    return found
