"""Real algebraic numbers: an irreducible polynomial, and which of its real roots is meant.

That pair is canonical, so equality and hashing need no arithmetic. A rational is never an
`Algebraic`: it is an `fmpq` within this package, and a `Fraction` outside it. Balls come from
FLINT's Arb, whose every result encloses the exact one.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from flint import arb, arb_poly, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from tollens import Term, TollensError
from tollens_rcf.effort import Effort
from tollens_rcf.isolation import isolate
from tollens_rcf.signature import ROOT

_PLANE = fmpq_mpoly_ctx.get(("x", 2), "lex")


class Algebraic:
    """An irrational real algebraic number. It mixes exactly with `int` and `Fraction`.

    `root_of` makes one. A result that is rational comes back as a `Fraction`.
    """

    __slots__ = ("_ball", "_hash", "_index", "_lower", "_minimal", "_rising", "_upper")

    def __init__(self, minimal: fmpz_poly, index: int, lower: fmpq, upper: fmpq) -> None:
        self._minimal, self._index, self._lower, self._upper = minimal, index, lower, upper
        self._rising = minimal(upper) > 0
        self._hash = hash((*minimal.coeffs(), index))
        self._ball: arb | None = None

    @property
    def coefficients(self) -> tuple[int, ...]:
        """Of its minimal polynomial over the integers, the constant first."""
        return tuple(map(int, self._minimal.coeffs()))

    @property
    def index(self) -> int:
        """Which real root of that polynomial it is, counting from 1 in ascending order."""
        return self._index

    def as_real_term(self) -> Term:
        """The term for it, which the operators of terms make by themselves."""
        return ROOT(indices=(self,))

    def _cut(self, at: fmpq) -> None:
        """Keep the side of a point, within the interval, on which the root lies."""
        if (self._minimal(at) > 0) == self._rising:
            self._upper = at
        else:
            self._lower = at

    def _bisect(self) -> None:
        self._cut((self._lower + self._upper) / 2)

    def _enclose(self, bits: int) -> arb:
        """A ball around it with this relative accuracy, by the interval Newton method."""
        ball, slack = self._ball, 64 + self._minimal.height_bits()
        while ball is None or ball.rel_accuracy_bits() < bits:
            known = 0 if ball is None else max(0, ball.rel_accuracy_bits())
            with ctx.workprec(2 * known + slack):
                if ball is not None:
                    curve, middle = arb_poly(self._minimal), ball.mid()
                    step = middle - curve(middle) / curve.derivative()(ball)
                    if step.is_finite() and 2 * step.rad() < ball.rad():
                        ball = step
                        continue
                for _ in range(slack // 16):
                    self._bisect()
                ball = arb(self._lower).union(arb(self._upper))
                slack += slack // 4
        self._ball = ball
        return ball

    def _compare(self, other: Number) -> int:
        if not isinstance(other, Algebraic):
            if self._lower < other < self._upper:
                return -1 if (self._minimal(other) > 0) == self._rising else 1
            return 1 if other <= self._lower else -1
        if self._minimal == other._minimal:
            return (self._index > other._index) - (self._index < other._index)
        while self._lower < other._upper and other._lower < self._upper:
            max(self, other, key=lambda each: each._upper - each._lower)._bisect()
        return 1 if self._lower >= other._upper else -1

    def _order(self, other: object, holds: Callable[[int, int], bool]) -> Any:
        number = _operand(other)
        return NotImplemented if number is None else holds(self._compare(number), 0)

    def __lt__(self, other: object) -> bool:
        return self._order(other, operator.lt)  # type: ignore[no-any-return]

    def __le__(self, other: object) -> bool:
        return self._order(other, operator.le)  # type: ignore[no-any-return]

    def __gt__(self, other: object) -> bool:
        return self._order(other, operator.gt)  # type: ignore[no-any-return]

    def __ge__(self, other: object) -> bool:
        return self._order(other, operator.ge)  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic):
            return NotImplemented
        return self._index == other._index and self._minimal == other._minimal

    def __hash__(self) -> int:
        return self._hash

    def _affine(self, scale: fmpq, shift: fmpq) -> Number:
        """`scale * self + shift`, whose polynomial is irreducible because this one is."""
        if not scale:
            return shift
        minimal = _primitive(fmpq_poly(self._minimal)(fmpq_poly([-shift, 1]) / scale).numer())
        ends = sorted([scale * self._lower + shift, scale * self._upper + shift])
        index = self._index if scale > 0 else len(isolate(minimal, Effort())) + 1 - self._index
        return Algebraic(minimal, index, *ends)

    def _inverse(self) -> Number:
        mirrored = fmpz_poly(self._minimal.coeffs()[::-1])
        return _identify(mirrored, lambda bits: 1 / self._enclose(bits))

    def _combine(self, other: Algebraic, combine: Callable[[Any, Any], Any]) -> Number:
        """A sum or a product: a root of the resultant that eliminates both operands."""
        first = _PLANE.from_dict({(i, 0): c for i, c in enumerate(self._minimal.coeffs())})
        degree, coefficients = other._minimal.degree(), other._minimal.coeffs()
        if combine is operator.mul:
            second = _PLANE.from_dict({(degree - i, i): c for i, c in enumerate(coefficients)})
        else:
            x, z = _PLANE.gens()
            second = _PLANE.from_dict({(i, 0): c for i, c in enumerate(coefficients)})
            second = second.compose(z - x, z)
        return _identify(
            univariate(first.resultant(second, 0), 1).numer(),
            lambda bits: combine(self._enclose(bits), other._enclose(bits)),
        )

    def __add__(self, other: object) -> Any:
        if (number := _operand(other)) is None:
            return NotImplemented
        if isinstance(number, Algebraic):
            return exported(self._combine(number, operator.add))
        return self._affine(fmpq(1), number) if number else self

    def __mul__(self, other: object) -> Any:
        if (number := _operand(other)) is None:
            return NotImplemented
        if isinstance(number, Algebraic):
            return exported(self._combine(number, operator.mul))
        return self if number == 1 else exported(self._affine(number, fmpq(0)))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __pos__(self) -> Algebraic:
        return self

    def __abs__(self) -> Any:
        return self if self > 0 else -self

    def __sub__(self, other: Any) -> Any:
        return NotImplemented if _operand(other) is None else self + -other

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Any:
        if (number := _operand(other)) is None:
            return NotImplemented
        return self * (number._inverse() if isinstance(number, Algebraic) else 1 / number)

    def __rtruediv__(self, other: object) -> Any:
        return self._inverse().__mul__(other)  # type: ignore[operator]

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, int):
            return NotImplemented
        if exponent < 0:
            return 1 / self**-exponent
        x, z = _PLANE.gens()
        minimal = _PLANE.from_dict({(i, 0): c for i, c in enumerate(self._minimal.coeffs())})
        vanishing = univariate(minimal.resultant(z - x**exponent, 0), 1).numer()
        return exported(_identify(vanishing, lambda bits: self._enclose(bits) ** exponent))

    def __floor__(self) -> int:
        while (whole := self._lower.floor()) + 1 < self._upper:
            self._bisect()
        return int(whole)

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __float__(self) -> float:
        return float(self._enclose(80).mid())

    def __reduce__(self) -> tuple[Any, ...]:
        return root_of, (self.coefficients, self._index)

    def __repr__(self) -> str:
        return f"root_of({list(self.coefficients)}, {self._index})"

    def __str__(self) -> str:
        """In SMT-LIB, as z3 writes it."""
        parts = []
        for power, coefficient in reversed(list(enumerate(self._minimal.coeffs()))):
            factor = str(coefficient) if coefficient > 0 else f"(- {-coefficient})"
            monomial = "x" if power == 1 else f"(^ x {power})"
            if coefficient and power:
                parts.append(monomial if coefficient == 1 else f"(* {factor} {monomial})")
            elif coefficient:
                parts.append(factor)
        return f"(root-obj (+ {' '.join(parts)}) {self._index})"


Number: TypeAlias = fmpq | Algebraic


def _operand(thing: object) -> Number | None:
    if isinstance(thing, fmpq | Algebraic):
        return thing
    if isinstance(thing, int | Fraction):
        return fmpq(thing.numerator, thing.denominator)
    return None


def imported(value: Fraction | int | Algebraic) -> Number:
    return value if isinstance(value, Algebraic) else fmpq(value.numerator, value.denominator)


def exported(number: Number) -> Fraction | Algebraic:
    return number if isinstance(number, Algebraic) else Fraction(int(number.p), int(number.q))


def univariate(polynomial: Any, place: int) -> fmpq_poly:
    """A multivariate polynomial in which only the variable at this place occurs."""
    coefficients = [fmpq(0)] * (polynomial.total_degree() + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[place]] = coefficient
    return fmpq_poly(coefficients)


def _primitive(polynomial: fmpz_poly) -> fmpz_poly:
    content = polynomial.content()
    return polynomial // (content if polynomial.leading_coefficient() > 0 else -content)


def real_roots(polynomial: fmpz_poly, effort: Effort) -> list[Number]:
    """The distinct real roots of a polynomial that is not zero, in ascending order."""
    degree = polynomial.degree()
    factors: list[list[fmpz]] = [polynomial.coeffs()] if degree == 1 else []
    if degree > 1:
        cost = degree**2 * (degree + polynomial.height_bits())
        factors = effort.call(cost, lambda: [each.coeffs() for each, _ in polynomial.factor()[1]])
    roots: list[Number] = []
    for coefficients in factors:
        if len(coefficients) == 2:
            roots.append(fmpq(-coefficients[0], coefficients[1]))
        else:
            minimal = _primitive(fmpz_poly(coefficients))
            intervals = enumerate(isolate(minimal, effort), start=1)
            roots += [Algebraic(minimal, index, *ends) for index, ends in intervals]
    return sorted(roots) if len(factors) > 1 else roots


def enclose(number: Number, bits: int) -> arb:
    """A ball around it. The working precision must be set."""
    return number._enclose(bits) if isinstance(number, Algebraic) else arb(number)


def _identify(vanishing: fmpz_poly, ball: Callable[[int], arb]) -> Number:
    """The one root of a polynomial that lies in a ball however precise it is."""
    candidates, bits = real_roots(vanishing, Effort()), 32
    while len(candidates) > 1:
        with ctx.workprec(bits):
            target = ball(bits)
            candidates = [each for each in candidates if enclose(each, bits).overlaps(target)]
        bits *= 2
    return candidates[0]


def root_of(coefficients: Iterable[int | Fraction], index: int) -> Fraction | Algebraic:
    """A polynomial's real root: its coefficients start with the constant, and `index` with 1."""
    numbers = [_operand(each) for each in coefficients]
    rationals = [each for each in numbers if isinstance(each, fmpq)]
    if len(rationals) < len(numbers) or not any(rationals):
        raise TollensError("a root needs a polynomial with rational coefficients, not all zero")
    roots = real_roots(fmpq_poly(rationals).numer(), Effort())
    if not 1 <= index <= len(roots):
        raise TollensError(f"there is no root {index}: the number of real roots is {len(roots)}")
    return exported(roots[index - 1])


def between(lower: Number | None, upper: Number | None) -> fmpq:
    """A simple rational strictly between two numbers, where None stands for infinity."""
    if (lower is None or lower < 0) and (upper is None or upper > 0):
        return fmpq(0)
    if lower is None or (upper is not None and upper <= 0):
        assert upper is not None
        whole = fmpq((math.ceil(upper) if isinstance(upper, Algebraic) else upper.ceil()) - 1)
        if lower is None or lower < whole:
            return whole
    else:
        whole = fmpq((math.floor(lower) if isinstance(lower, Algebraic) else lower.floor()) + 1)
        if upper is None or whole < upper:
            return whole
    assert upper is not None
    while (low := _inner(lower, True)) >= (high := _inner(upper, False)):
        for each in lower, upper:
            if isinstance(each, Algebraic):
                each._bisect()
    return _simplest(low, high)


def _inner(number: Number, above: bool) -> fmpq:
    if isinstance(number, Algebraic):
        return number._upper if above else number._lower
    return number


def _simplest(low: fmpq, high: fmpq) -> fmpq:
    """The fraction with the least denominator in an open interval, by continued fractions."""
    wholes = []
    while True:
        whole = low.floor()
        if whole + 1 < high:
            result = fmpq(whole + 1)
            break
        wholes.append(whole)
        if low == whole:
            result = fmpq((1 / (high - whole)).floor() + 1)
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
