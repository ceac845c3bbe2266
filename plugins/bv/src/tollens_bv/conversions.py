"""Tying words to the integers that they spell, by lemmas that arithmetic and the circuits share.

Each conversion starts with lemmas about whole words: sums agree modulo the width, and orders agree.
Only when a model gets it wrong is the number tied to each bit. That decides everything, but the
search would then try bits before arithmetic could find a short argument.
"""

from collections import defaultdict, deque

from tollens import Sort, Term
from tollens.plugin import ITE, Context, ModelBuilder
from tollens_bv.operators import BVADD, BVMUL, BVNOT, BVUADDO, INT_TO_BV, UBV_TO_INT
from tollens_bv.rewrite import rewrite
from tollens_bv.rules.arithmetic import Summands, gather
from tollens_bv.rules.integers import bit_as_number, distributed
from tollens_bv.sort import ones, sign_bit, width
from tollens_lia import IntVal, Sum

_MOST_COMPARED = 6  # earlier conversions of the same width


class Conversions:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._pending: deque[Term] = deque()
        self._loose: list[Term] = []  # not yet tied to their bits
        self._earlier: defaultdict[Sort, list[tuple[Term, Term]]] = defaultdict(list)

    def add(self, conversion: Term) -> None:
        # Its lemmas bring further conversions, which would nest as deeply as the term does.
        self._pending.append(conversion)
        self._context.wake()

    def relate_pending(self) -> None:
        context = self._context
        while self._pending:
            term = self._pending.popleft()
            if (definition := rewrite(term)) is not None:  # it was introduced as it stands
                context.lemma([context.equality(term, context.rewrite(definition))])
                continue
            self._loose.append(term)
            word, number = _sides(term)
            context.add((number >= 0) & (number <= ones(word)))
            if term.op is INT_TO_BV:
                context.add(word == distributed(term))
            elif (same := _from_operands(word)) is not None:
                context.add(number == same)
            for other_word, other_number in self._earlier[word.sort][-_MOST_COMPARED:]:
                context.add((word < other_word) == (number < other_number))
                context.add((word > other_word) == (number > other_number))
            self._earlier[word.sort].append((word, number))

    def refine(self, model: ModelBuilder) -> bool:
        """Tie the conversions that a model gets wrong to their bits. False if there are none."""
        wrong = dict.fromkeys(
            term
            for term in self._loose
            if term.op.evaluate
            and term.op.evaluate(term, model.value(term.args[0])) != model.value(term)
        )
        self._loose = [term for term in self._loose if term not in wrong]
        for word, number in map(_sides, wrong):
            digits = []
            for place in range(width(word)):
                self._context.poll()
                digits.append((1 << place) * bit_as_number(word, place))
            self._context.add(number == Sum(digits))
        return bool(wrong)


def _sides(conversion: Term) -> tuple[Term, Term]:
    """A word, and the number that it spells."""
    (arg,) = conversion.args
    return (
        (conversion, arg % (1 << width(conversion)))
        if conversion.op is INT_TO_BV
        else (arg, conversion)
    )


def _from_operands(word: Term) -> Term | None:
    """Its number, where that is linear in those of its operands."""
    if word.op is BVNOT:
        return ones(word) - UBV_TO_INT(word.args[0])
    if word.op is ITE:
        return ITE(word.args[0], *map(UBV_TO_INT, word.args[1:]))
    if word.op is not BVADD and not (word.op is BVMUL and word.args[0].is_value):
        return None
    if word.op is BVADD and len(word.args) == 2:  # with the carry, which the circuits know
        first, second = word.args
        return (
            UBV_TO_INT(first)
            + UBV_TO_INT(second)
            - ITE(BVUADDO(first, second), 1, IntVal(0)) * (ones(word) + 1)
        )
    summands: Summands = {}
    constant, size, half = gather(word, 1, summands), 1 << width(word), sign_bit(word)
    multiples = [((scale + half) % size - half) * UBV_TO_INT(t) for t, scale in summands.items()]
    return (Sum(multiples) + constant % size) % size
