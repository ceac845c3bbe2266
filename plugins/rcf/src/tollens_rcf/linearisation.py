"""Teaching the simplex about products, by lemmas that its own solutions violate.

Sign and tangent lemmas are those of Cimatti and others, "Incremental linearization" (2018). Each
monomial is a variable of the simplex, and the product of two others.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import product
from math import ceil, floor
from typing import NamedTuple, TypeAlias

from tollens import Term
from tollens.plugin import Context
from tollens_lra import LraTheory
from tollens_rcf.polynomial import Monomial
from tollens_rcf.signs import sign_of
from tollens_rcf.translation import Translation

Rational: TypeAlias = int | Fraction

_GRIDS = 1, 4, 64, 4096  # tangents touch at multiples of one over these, to keep numbers short
_MOST_LEMMAS = 30  # in one round


class Product(NamedTuple):
    """Variables of the simplex, of which the first must be the product of the others."""

    whole: int
    left: int
    right: int


class Linearisation:
    def __init__(self, context: Context, arithmetic: LraTheory, translation: Translation) -> None:
        self._context, self._arithmetic, self._translation = context, arithmetic, translation
        self._variables: dict[Monomial, int] = {}
        self._known = 0
        self.products: list[Product] = []
        self.factors: dict[int, Monomial] = {}
        """The monomial of each variable of the simplex that a product has."""
        self.lemmas = 0

    def include(self, terms: list[Term]) -> bool:
        """Tie those of these products that are new to monomials. True if that took a lemma."""
        before = self.lemmas
        for term in terms[self._known :]:
            self._context.poll()
            own, parts = self._arithmetic.variables[term], self._translation.polynomial(term).terms
            if len(parts) == 1 and parts[0][1] == 1 and parts[0][0]:
                self._variable(parts[0][0], own)
            form: dict[int, Rational] = {own: -1}
            offset: Rational = 0
            for monomial, coefficient in parts:
                number = Fraction(int(coefficient.p), int(coefficient.q))
                if monomial:
                    variable = self._variable(monomial)
                    form[variable] = form.get(variable, 0) + number
                else:
                    offset = number
            if any(form.values()):
                for sign in 1, -1:
                    self.add([self.at_least(form, -offset, sign)])
        self._known = len(terms)
        return self.lemmas > before

    def _variable(self, monomial: Monomial, spare: int | None = None) -> int:
        if monomial not in self._variables:
            (first, exponent), *rest = monomial
            if exponent == 1 and not rest:
                variable = self._arithmetic.variables[self._translation.unknowns[first]]
            else:
                halves = monomial[: len(monomial) // 2], monomial[len(monomial) // 2 :]
                if not rest:
                    half = 1 if exponent % 2 else exponent // 2
                    halves = ((first, half),), ((first, exponent - half),)
                variable = self._arithmetic.simplex.add_unknown() if spare is None else spare
                self.products.append(Product(variable, *map(self._variable, halves)))
            self._variables[monomial], self.factors[variable] = variable, monomial
        return self._variables[monomial]

    def at_least(
        self, form: Mapping[int, Rational], bound: Rational, sign: int = 1, strict: bool = False
    ) -> int:
        """The literal for `sign * (form - bound) >= 0`, or for `> 0`."""
        negated = {variable: -sign * factor for variable, factor in form.items() if factor}
        return self._arithmetic.at_most(negated, -sign * bound, strict)

    def add(self, clause: list[int]) -> None:
        self.lemmas += 1
        self._context.lemma(clause)

    def refine(self) -> int:
        """Add lemmas that the simplex's solution violates, and say how many."""
        simplex, before = self._arithmetic.simplex, self.lemmas
        delta = simplex.largest_delta()
        values = {
            v: real + steps * delta for v in self.factors for real, steps in [simplex.value(v)]
        }
        wrong = [p for p in self.products if values[p.whole] != values[p.left] * values[p.right]]
        for each in wrong:
            self._context.poll()
            self._add_sign_lemma(each, *(sign_of(values[variable]) for variable in each))
        if self.lemmas == before:
            start = self.lemmas % max(1, len(wrong))
            for each in (wrong[start:] + wrong[:start])[:_MOST_LEMMAS]:
                self._add_tangent(each, *(values[variable] for variable in each))
        return self.lemmas - before

    def _add_sign_lemma(self, each: Product, whole: int, left: int, right: int) -> None:
        if whole == left * right:
            return
        if left and right:
            premises = [
                self.at_least({v: 1}, 0, s, True)
                for v, s in zip(each[1:], (left, right), strict=True)
            ]
            self.add(
                [*(-p for p in premises), self.at_least({each.whole: 1}, 0, left * right, True)]
            )
        else:
            zero = each.right if left else each.left
            premises = [self.at_least({zero: 1}, 0, sign) for sign in (1, -1)]
            self.add([*(-p for p in premises), self.at_least({each.whole: 1}, 0, -whole)])

    def _add_tangent(self, each: Product, whole: Rational, left: Rational, right: Rational) -> None:
        """`(left - a) * (right - b)` is linear in the three, and has the signs of its factors."""
        error = sign_of(whole - left * right)
        for a, b in _near(left, right):
            sides = sign_of(left - a), sign_of(right - b)
            if error * (whole - b * left - a * right + a * b) > 0 >= error * sides[0] * sides[1]:
                form: dict[int, Rational] = {each.whole: 1, each.left: -b}
                form[each.right] = form.get(each.right, 0) - a
                clause = [self.at_least(form, -a * b, -error)]
                if not (each.left == each.right and a == b and error < 0):
                    side = sides[0] or -error * sides[1] or 1
                    clause.append(-self.at_least({each.left: 1}, a, side))
                    clause.append(-self.at_least({each.right: 1}, b, -error * side))
                self.add(clause)
                return


def _near(left: Rational, right: Rational) -> Iterator[tuple[Rational, Rational]]:
    for grid in _GRIDS:
        ends = ([Fraction(end(x * grid), grid) for end in (floor, ceil)] for x in (left, right))
        yield from product(*ends)
