"""Looking for a model in which enough variables take simple values that all products are linear.

Borralleras and others, "SAT modulo linear arithmetic for solving polynomial constraints" (2012).
Each of those variables is supposed to lie in a small domain, which grows when it is to blame.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from tollens import Term
from tollens.plugin import Context, Verdict
from tollens_lra import LraTheory, linear_form
from tollens_rcf.formula import relation_of
from tollens_rcf.linearisation import Linearisation, Product, Rational
from tollens_rcf.signs import sign_of
from tollens_rcf.translation import RELATIONS

_MOST_WIDENED = 3  # at once, since a refutation blames more than it need
_FIRST_WIDTH = 5  # the most values in a domain, at the first attempt


def _simple_values() -> Iterator[Rational]:
    yield from (0, 1, -1)
    for size in count(2):
        yield from (size, -size, Fraction(1, size), Fraction(-1, size))


class _Bound(NamedTuple):
    """An atom that compares `factor * variable + offset` with zero, and its truth."""

    atom: Term
    factor: Rational
    offset: Rational
    truth: bool

    def admits(self, value: Rational) -> bool:
        relation = relation_of(sign_of(self.factor * value + self.offset))
        return bool(RELATIONS[self.atom.op] & relation) == self.truth


class Guessing:
    def __init__(
        self, context: Context, arithmetic: LraTheory, linearisation: Linearisation
    ) -> None:
        self._context, self._arithmetic, self._linear = context, arithmetic, linearisation
        self._simplex = arithmetic.simplex
        self._bounds: dict[int, list[_Bound]] = {}
        self._cases: dict[tuple[int, Rational], int] = {}  # that a variable has a value
        self._tied: set[tuple[Product, int, Rational]] = set()
        self._uses: dict[int, list[Product]] = {}
        self._domains: dict[int, list[Rational]] = {}
        self._guards: dict[int, int] = {}  # by variable: that it lies in its domain
        self._master = self._widest = 0
        self._work_left = self._pivots = 0
        self.is_active = False

    def start(self, attempt: int, work: int) -> Verdict:
        self._bounds = self._fixed_bounds()
        self._uses = self._cover(attempt)
        self._domains = {variable: [] for variable in self._uses}
        self._guards, self._widest = {}, _FIRST_WIDTH + 2 * attempt
        for variable in self._uses:
            self._widen(variable)
            self._widen(variable)
        self._master, self.is_active = self._context.new_literal(), True
        self._work_left, self._pivots = work, self._simplex.pivots
        return self._context.suppose(self._suppositions())

    def spend(self, steps: int) -> None:
        """Count the search's work, and call the guess off once there has been too much."""
        if self.is_active:
            self._work_left -= steps + self._simplex.pivots - self._pivots
            self._pivots = self._simplex.pivots
            if self._work_left < 0:
                self.stop()

    def resume(self) -> Verdict:
        """At a final check with wrong products: the guess has yet to begin, or has missed some."""
        if all(map(self._context.truth, self._suppositions())):
            self.stop()
            return Verdict.MORE
        return self._context.suppose(self._suppositions())

    def stop(self) -> bool:
        """True if there was a guess to call off."""
        was_active, self.is_active = self.is_active, False
        for literal in self._suppositions() if was_active else ():
            self._context.lemma([-literal])
        return was_active

    def _suppositions(self) -> list[int]:
        return [self._master, *self._guards.values()]

    def reconsider(self, refuted: list[int]) -> None:
        self.spend(len(self._guards) + 20 * len(refuted))
        blamed = set(refuted)
        narrow = [v for v in self._guards if len(self._domains[v]) < self._widest]
        narrow = [variable for variable in narrow if self._guards[variable] in blamed]
        if self.is_active and narrow:
            narrow.sort(key=lambda variable: len(self._domains[variable]))
            for variable in narrow[:_MOST_WIDENED]:
                self._widen(variable)
            self._context.suppose(self._suppositions())
        else:
            self.stop()

    def _cover(self, attempt: int) -> dict[int, list[Product]]:
        """A factor of each product. Every other attempt prefers those that have bounds."""
        uses = Counter(v for each in self._linear.products for v in each[1:])

        def merit(variable: int) -> tuple[bool, bool, int]:
            is_plain = sum(exponent for _, exponent in self._linear.factors[variable]) == 1
            return is_plain, attempt % 2 == 0 and variable in self._bounds, uses[variable]

        merits = {variable: merit(variable) for variable in uses}
        chosen = defaultdict(list)
        for each in sorted(
            self._linear.products, key=lambda p: max(merits[v] for v in p[1:]), reverse=True
        ):
            chosen[max(each[1:], key=lambda v: (v in chosen, merits[v]))].append(each)
        return chosen

    def _fixed_bounds(self) -> dict[int, list[_Bound]]:
        """Those that hold for good. The simplex has only the tightest, perhaps a decision."""
        context, bounds = self._context, defaultdict(list)
        for atom in self._arithmetic.comparisons:
            literal = context.literal(atom)
            form, offset = linear_form(*atom.args) if context.is_fixed(literal) else ({}, 0)
            for unknown, factor in form.items() if len(form) == 1 else ():
                bound = _Bound(atom, factor, offset, bool(context.truth(literal)))
                bounds[self._arithmetic.variables[unknown]].append(bound)
        return bounds

    def _widen(self, variable: int) -> None:
        domain, bounds = self._domains[variable], self._bounds.get(variable, ())
        for tries, value in enumerate(_simple_values()):
            inside = all(bound.admits(value) for bound in bounds)
            if value not in domain and (inside or tries > 4 * len(domain) + 8):
                break
        domain.append(value)
        if variable in self._guards:
            self._context.lemma([-self._guards[variable]])
        guard = self._guards[variable] = self._context.new_literal()
        self._context.lemma([-guard, *(self._case(variable, each) for each in domain)])

    def _case(self, variable: int, value: Rational) -> int:
        linear = self._linear
        sides = [linear.at_least({variable: 1}, value, sign) for sign in (1, -1)]
        if (case := self._cases.get((variable, value))) is None:
            case = self._cases[variable, value] = self._context.new_literal()
            self._context.watch(case)
            self._context.lemma([case, *(-side for side in sides)])
            for side in sides:
                self._context.lemma([-case, side])
        for each in self._uses[variable]:
            if (each, variable, value) not in self._tied:
                self._context.poll()
                self._tied.add((each, variable, value))
                other = each.right if each.left == variable else each.left
                for sign in 1, -1:
                    linear.add([-case, linear.at_least({each.whole: 1, other: -value}, 0, sign)])
        return case
