"""Large resultants, by the subresultant remainder sequence (Collins, 1967).

Nobody can tell beforehand how long a resultant will take, and FLINT's own cannot say how far it has
got. Here each product is paid for before it is made, so an allowance can end the work half way.
"""

from collections.abc import Callable
from operator import mul, truediv

from flint import fmpq_mpoly

from tollens_rcf.effort import Effort

_Dense = list[fmpq_mpoly]  # coefficients, the leading one first
_COST_OF_A_PAIR = 10  # of terms, with coefficients of one word


def resultant(first: _Dense, second: _Dense, effort: Effort) -> fmpq_mpoly:
    """Up to sign, for polynomials of degree one or more."""
    if len(first) < len(second):
        first, second = second, first
    ring = _Counted(effort)
    leading = scale = first[0].context().constant(1)
    while len(second) > 1:
        gap = len(first) - len(second)
        divisor = ring.times(leading, ring.power(scale, gap))
        remainder = _pseudo_remainder(first, second, ring)
        first, second = second, [ring.divided(each, divisor) for each in remainder]
        leading = first[0]
        scale = ring.rescaled(leading, scale, gap)
    return ring.rescaled(second[0], scale, len(first) - 1) if second else leading * 0


class _Counted:
    """Arithmetic that spends effort."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort

    def times(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        return self._apply(mul, left, right)

    def divided(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        return self._apply(truediv, left, right)

    def power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        result = base.context().constant(1)
        for _ in range(exponent):
            result = self.times(result, base)
        return result

    def rescaled(self, base: fmpq_mpoly, scale: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        """`base ** exponent / scale ** (exponent - 1)`. Each step divides exactly (Lazard)."""
        result = base if exponent else scale
        for _ in range(exponent - 1):
            result = self.divided(self.times(result, base), scale)
        return result

    def _apply(
        self, operation: Callable[..., fmpq_mpoly], left: fmpq_mpoly, right: fmpq_mpoly
    ) -> fmpq_mpoly:
        if not left or right.is_one():
            return left
        cost = _COST_OF_A_PAIR * _weight(left) * _weight(right)
        if not self._effort.is_long(cost):
            return self._effort.call(cost, lambda: operation(left, right))
        terms = self._effort.call(cost, lambda: operation(left, right).to_dict())
        return left.context().from_dict(terms)


def _weight(polynomial: fmpq_mpoly) -> int:
    """Its terms, each weighed by the length of one coefficient, which stands for them all."""
    if not (terms := len(polynomial)):
        return 0
    words = polynomial.coefficient(terms // 2).height_bits() / 64
    return int(terms * max(1, words**0.7))


def _pseudo_remainder(dividend: _Dense, divisor: _Dense, ring: _Counted) -> _Dense:
    leading, *tail = divisor
    for _ in range(len(dividend) - len(tail)):
        top, dividend = dividend[0], [ring.times(each, leading) for each in dividend[1:]]
        for place, each in enumerate(tail):
            dividend[place] -= ring.times(top, each)
    zeros = next((place for place, each in enumerate(dividend) if each), len(dividend))
    return dividend[zeros:]
