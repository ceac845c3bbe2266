"""The exact sign, and a norm, of a polynomial whose variables stand for irrational roots.

A sign comes from ball arithmetic. A value is zero if its ball lies within Liouville's bound, below
which no other value of that degree and height can lie (Waldschmidt, "Diophantine Approximation on
Linear Algebraic Groups", section 3.5).
"""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

from flint import arb, ctx, fmpq, fmpq_poly, fmpz_poly

from tollens.plugin import poll
from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import ZERO, Polynomial, from_coefficients
from tollens_rcf.roots import Root, univariate

FIRST_PRECISION = 64


def sign_of(number: int | Fraction | fmpq | arb) -> int:
    """For a ball, 0 means that it holds zero."""
    return int(number > 0) - int(number < 0)


def ball_of(polynomial: Polynomial, roots: Mapping[int, Root], bits: int) -> arb:
    """A ball around its value, which shrinks to that as the precision grows."""
    with ctx.workprec(bits):
        balls = {variable: roots[variable].enclose(bits) for variable in polynomial.variables}
        total = arb(0)
        for monomial, coefficient in polynomial.terms:
            poll()
            term = arb(coefficient)
            for variable, exponent in monomial:
                term *= balls[variable] ** exponent
            total += term
        return total


def exact_sign(polynomial: Polynomial, roots: Mapping[int, Root], effort: Effort) -> int:
    if not polynomial.variables:
        return sign_of(polynomial.leading)
    if len(polynomial.variables) == 1:
        minimal = roots[polynomial.variables[0]].minimal
        if not univariate(polynomial.body, 0) % fmpq_poly(minimal):
            return 0
    integral, bits = polynomial.primitive, FIRST_PRECISION
    gap = arb(2) ** -_liouville_bits(integral, roots)

    def sign_within(bits: int) -> int | None:
        ball = ball_of(integral, roots, bits)
        return sign_of(ball) or (0 if abs(ball) < gap else None)

    while True:
        effort.spend(2 + len(integral.body) // 4)
        cost = (len(integral.body) + 20) * integral.total_degree * (bits // 64) ** 1.5
        if (sign := effort.call(cost, partial(sign_within, bits))) is not None:
            return sign * sign_of(polynomial.leading)
        bits *= 4


def _liouville_bits(polynomial: Polynomial, roots: Mapping[int, Root]) -> int:
    """A value that is not zero is at least 2 to the minus this. The coefficients are integers."""
    field_degree = math.prod(
        root.minimal.degree() for root in {roots[v] for v in polynomial.variables}
    )
    bits = field_degree * (polynomial.height + len(polynomial.body).bit_length())
    for variable, exponent in polynomial.degrees.items():
        minimal = roots[variable].minimal
        measure = minimal.height_bits() + len(minimal).bit_length()  # bounds the log of Mahler's
        bits += exponent * measure * (field_degree // minimal.degree())
    return bits


def reduced(polynomial: Polynomial, roots: Mapping[int, Root], effort: Effort) -> Polynomial:
    """With the same value, and a lower degree in each root than that root's own polynomial."""
    for variable, root in roots.items():
        if polynomial.degrees.get(variable, 0) >= root.minimal.degree():
            minimal = from_coefficients(variable, root.minimal.coeffs())
            polynomial = polynomial.remainder(minimal, effort)
    return polynomial


def norm(polynomial: Polynomial, roots: Mapping[int, Root], effort: Effort) -> fmpz_poly:
    """A polynomial that is not zero, with every root that this has in its one other variable.

    The given one must not vanish for all values of that variable.
    """
    polynomial = reduced(polynomial, roots, effort)
    for variable, root in roots.items():
        minimal = from_coefficients(variable, root.minimal.coeffs())
        # Conjugates of the roots can bring in this factor, which would leave nothing.
        while (rest := polynomial.remainder(minimal, effort)) is ZERO:
            polynomial //= minimal
        polynomial = rest.eliminate(minimal, variable, effort) if variable in rest.degrees else rest
    return univariate(polynomial.body, 0).numer()
