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

from flint import arb, arb_poly, ctx, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from tollens import Term, TollensError
from tollens_rcf.effort import Effort
from tollens_rcf.isolation import isolate
from tollens_rcf.signature import ROOT

_PLANE = fmpq_mpoly_ctx.get(("x", 2), "lex")
_X = fmpq_poly([0, 1])
_CANONICAL = "_ball", "_hash", "_index", "_lower", "_minimal", "_rising", "_upper"


class Algebraic:
    """An irrational real algebraic number. It mixes exactly with `int` and `Fraction`.

    `root_of` makes one. A result that is rational comes back as a `Fraction`.
    """

    __slots__ = (*_CANONICAL, "_expression", "_generator")

    def __init__(self, minimal: fmpz_poly, index: int, lower: fmpq, upper: fmpq) -> None:
        self._minimal, self._index, self._lower, self._upper = minimal, index, lower, upper
        self._rising = minimal(upper) > 0
        self._hash = hash((*minimal.coeffs(), index))
        self._ball: arb | None = None
        # It is also this polynomial's value at a generator of its field, where None means itself.
        self._expression = _X
        self._generator: Algebraic | None = None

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

    def _with(self, expression: fmpq_poly) -> Any:
        """The value of a polynomial at this number's generator."""
        generator = self._generator or self
        expression %= fmpq_poly(generator._minimal)
        if expression.degree() < 1:
            return exported(expression[0])
        number = Algebraic.__new__(Algebraic)
        number._generator, number._expression = generator, expression
        return number

    def __getattr__(self, name: str) -> Any:
        """A result of arithmetic within one field gets its canonical form only when asked."""
        if name not in _CANONICAL:
            raise AttributeError(f"'Algebraic' object has no attribute {name!r}")
        generator, expression = self._generator or self, self._expression
        graph = _PLANE.gen(1) - _in_plane(expression)
        number = _identify(
            generator,
            graph,
            lambda bits: arb_poly(expression)(generator._enclose(bits)),
        )
        for each in _CANONICAL:
            setattr(self, each, getattr(number, each))
        return getattr(self, name)

    def _apply(self, other: object, combine: Callable[[Any, Any], Any]) -> Any:
        """A sum or a product. Across fields, it is a root of the resultant that eliminates both."""
        if (number := _operand(other)) is None:
            return NotImplemented
        if not isinstance(number, Algebraic):
            return self._with(combine(self._expression, number))
        if (number._generator or number) == (self._generator or self):
            return self._with(combine(self._expression, number._expression))
        if combine is operator.mul:
            degree, powers = number._minimal.degree(), enumerate(number._minimal.coeffs())
            second = _PLANE.from_dict({(degree - i, i): c for i, c in powers})
        else:
            x, z = _PLANE.gens()
            second = _in_plane(number._minimal).compose(z - x, z)
        return exported(
            _identify(
                self,
                second,
                lambda bits: combine(self._enclose(bits), number._enclose(bits)),
            )
        )

    def __add__(self, other: object) -> Any:
        return self._apply(other, operator.add)

    def __mul__(self, other: object) -> Any:
        return self._apply(other, operator.mul)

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

    def __truediv__(self, other: Any) -> Any:
        return NotImplemented if _operand(other) is None else self * (Fraction(1) / other)

    def __rtruediv__(self, other: object) -> Any:
        _, inverse, _ = self._expression.xgcd(fmpq_poly((self._generator or self)._minimal))
        return self._with(inverse).__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, int):
            return NotImplemented
        return 1 / self**-exponent if exponent < 0 else self._with(self._expression**exponent)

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


def _in_plane(polynomial: fmpz_poly | fmpq_poly) -> fmpq_mpoly:
    return _PLANE.from_dict({(power, 0): c for power, c in enumerate(polynomial.coeffs())})


def _identify(known: Algebraic, relation: fmpq_mpoly, ball: Callable[[int], arb]) -> Number:
    """The number z in a ball, however precise, given a polynomial that is zero at (known, z)."""

    def norm() -> list[fmpz]:
        return univariate(_in_plane(known._minimal).resultant(relation, 0), 1).numer().coeffs()

    effort, degree = Effort(), known._minimal.degree() * int(relation.total_degree())
    coefficients = effort.call(degree**3 * (1 + known._minimal.height_bits() // 16), norm)
    candidates, bits = real_roots(fmpz_poly(coefficients), effort), 32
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
