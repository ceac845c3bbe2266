"""For each operator: which argument to change, and to what, so that a term gets a wanted value.

A repair is a guess. Where no one argument can do it, it makes a change that may let another do so.
"""

from collections.abc import Callable
from random import Random

from tollens import BOOL, Term
from tollens.plugin import AND, EQ, ITE, NOT, OR, Operator
from tollens_bv import operators as op
from tollens_bv.rules.comparisons import inverse
from tollens_bv.sort import sign_bit, width

Repair = tuple[Term, int]
"""An argument that is no value, and its new value, which may need cutting to its width."""

_WIDEST_SHIFT_TRIED = 128


def mask_of(term: Term) -> int:
    return 1 if term.sort is BOOL else (1 << term.sort.indices[0]) - 1


class Repairs:
    def __init__(self, value: Callable[[Term], int], random: Random) -> None:
        self._value, self._random = value, random
        self.by_operator: dict[Operator, Callable[[Term, int], Repair]] = {
            **dict.fromkeys([NOT, op.BVNOT, op.BVXOR], self._parity),
            **dict.fromkeys([AND, OR, op.BVAND, op.BVOR], self._junction),
            **dict.fromkeys([op.BVULT, op.BVSLT], self._comparison),
            **dict.fromkeys([op.BVSHL, op.BVLSHR, op.BVASHR], self._shift),
            EQ: self._equation,
            ITE: self._choice,
            op.CONCAT: self._concatenation,
            op.EXTRACT: self._slice,
            op.SIGN_EXTEND: self._extension,
            op.BVADD: self._sum,
            op.BVMUL: self._product,
            op.BVUDIV: self._quotient,
            op.BVUREM: self._remainder,
        }

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability

    def _pick(self, term: Term, preferred: list[Term] | None = None) -> Term:
        candidates = [arg for arg in preferred or () if not arg.is_value]
        candidates = candidates or [arg for arg in term.args if not arg.is_value]
        return candidates[int(self._random.random() * len(candidates))]

    def _pick_of_two(self, term: Term) -> tuple[Term, int]:
        """An argument, and the other's value."""
        arg = self._pick(term)
        return arg, self._value(term.args[arg is term.args[0]])

    def _up_to(self, most: int) -> int:
        """Every order of magnitude is as likely as any other."""
        return self._random.getrandbits(self._random.randint(0, most.bit_length())) % (most + 1)

    def _parity(self, term: Term, wanted: int) -> Repair:
        arg = self._pick(term)
        return arg, self._value(arg) ^ self._value(term) ^ wanted

    def _sum(self, term: Term, wanted: int) -> Repair:
        arg = self._pick(term)
        return arg, self._value(arg) - self._value(term) + wanted

    def _junction(self, term: Term, wanted: int) -> Repair:
        wrong = self._value(term) ^ wanted
        everywhere = wrong & (wanted if term.op is AND or term.op is op.BVAND else ~wanted)
        arg = self._pick(term, [a for a in term.args if (self._value(a) ^ wanted) & everywhere])
        return arg, self._value(arg) & ~wrong | wanted & wrong

    def _choice(self, term: Term, wanted: int) -> Repair:
        condition, chosen, other = term.args
        if not (holds := self._value(condition)):
            chosen, other = other, chosen
        if chosen.is_value or self._chance(0.6 if self._value(other) == wanted else 0.1):
            return condition, 1 - holds
        return chosen, wanted

    def _equation(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        return arg, other if wanted else other ^ 1 + self._up_to(mask_of(arg) - 1)

    def _comparison(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        offset = sign_bit(arg) if term.op is op.BVSLT else 0
        other ^= offset
        downwards = (arg is term.args[0]) == bool(wanted)
        room = (other if downwards else mask_of(arg) - other) - wanted
        if room < 0:
            return arg, self._up_to(mask_of(arg))
        step = wanted + self._up_to(room)
        return arg, (other - step if downwards else other + step) ^ offset

    def _concatenation(self, term: Term, wanted: int) -> Repair:
        fields = {}
        for part in reversed(term.args):
            if wanted & mask_of(part) != self._value(part):
                fields[part] = wanted
            wanted >>= width(part)
        arg = self._pick(term, list(fields))
        return arg, fields[arg] if arg in fields else self._up_to(mask_of(arg))

    def _slice(self, term: Term, wanted: int) -> Repair:
        (arg,) = term.args
        return arg, self._value(arg) ^ (self._value(term) ^ wanted) << term.indices[1]

    def _extension(self, term: Term, wanted: int) -> Repair:
        (arg,) = term.args
        if (self._value(term) ^ wanted) & mask_of(arg):
            return arg, wanted
        return arg, wanted ^ sign_bit(arg)

    def _product(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        power = other & -other
        if not other:
            return arg, self._up_to(mask_of(arg)) | 1
        if wanted % other == 0 or wanted % power or self._chance(0.3):
            return arg, wanted // other or 1 if wanted else 0
        return arg, wanted // power * inverse(other // power, width(term))

    def _quotient(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        if arg is term.args[0]:
            return arg, min(wanted * (other or 1), mask_of(arg))
        if wanted == mask_of(arg):
            return arg, 0
        return arg, max(other // wanted, 1) if wanted else other + 1

    def _remainder(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        if arg is term.args[0]:
            return arg, self._value(arg) - self._value(term) + wanted
        return arg, other - wanted if other > 2 * wanted else wanted + 1

    def _shift(self, term: Term, wanted: int) -> Repair:
        arg, other = self._pick_of_two(term)
        bits, evaluate = width(term), term.op.evaluate
        if arg is term.args[0]:
            wrong, amount = self._value(term) ^ wanted, min(other, bits - 1)
            change = wrong >> amount if term.op is op.BVSHL else wrong << amount
            return arg, self._value(arg) ^ change
        assert evaluate is not None
        for amount in range(min(bits, _WIDEST_SHIFT_TRIED) + 1):
            if evaluate(term, other, amount) == wanted:
                return arg, amount
        return arg, self._up_to(bits)
