"""Sums and products that are the same polynomial become the same term.

The normal form serves as a key, and the first term that has it stands for the others. So circuits
keep the shape and the sharing that their author gave them. A term is rebuilt from its polynomial
only where cancellation has left less than the term's own operator costs.
"""

from collections import Counter
from functools import reduce
from itertools import chain

from tollens import Term
from tollens.plugin import EQ, Batch, subterms
from tollens_bv.operators import BVADD, BVMUL, BVNOT, BVSHL, BVUDIV, BVUREM, CONCAT, EXTRACT
from tollens_bv.rules.arithmetic import Summands, sum_of
from tollens_bv.sort import BITVEC, like, ones, width

Polynomial = dict[tuple[int, ...], int]
"""Coefficients, none 0, by monomial: the ids of its factors, in order."""

_ARITHMETIC = frozenset([BVADD, BVMUL, BVSHL, BVUREM])
_MOST_MONOMIALS = 1000
_MOST_PRODUCTS = 64  # of monomials, in multiplying out one term
_HIGHEST_DEGREE = 16
_MOST_WORK = 1_000_000  # monomials handled; after that only small polynomials are kept
_SMALL = 8
_COST_OF_A_PRODUCT = 8  # in adders


def merge_polynomials(batch: Batch) -> None:
    terms = subterms(batch.assertions)
    if _ARITHMETIC.isdisjoint([term.op for term in terms]):
        return
    polynomials = _Polynomials()
    replaced: dict[Term, Term] = {}
    inner = _inner_sums(terms)
    for term in terms:
        if term in inner or term.has_variables:
            continue
        new, args = term, _summands(term, inner) if inner and term.op is BVADD else term.args
        if len(args) > len(term.args) or not replaced.keys().isdisjoint(args):
            new = term.with_args([replaced.get(arg, arg) for arg in args])
            if new.sort.constructor is BITVEC or new.op is EQ:
                new = batch.rewrite(new)
        op = new.op
        if op in _ARITHMETIC or op is EQ:
            batch.poll()
            simpler = polynomials.equation(new) if op is EQ else polynomials.representative(new)
            if simpler is not new:
                new = batch.rewrite(simpler)
                batch.count("bv.merged_polynomials")
        if new is not term:
            replaced[term] = new
    batch.assertions = [replaced.get(each, each) for each in batch.assertions]


def _inner_sums(terms: list[Term]) -> set[Term]:
    """Sums whose only use is in another sum. One wide sum needs fewer adders than a nest."""
    sums = [arg for term in terms if term.op is BVADD for arg in term.args if arg.op is BVADD]
    uses = Counter(chain.from_iterable([term.args for term in terms]) if sums else ())
    return {term for term in sums if uses[term] == 1}


def _summands(term: Term, inner: set[Term]) -> list[Term]:
    found, stack = [], [*term.args]
    while stack:
        if (arg := stack.pop()) in inner:
            stack += arg.args
        else:
            found.append(arg)
    return found


class _Polynomials:
    def __init__(self) -> None:
        self._known: dict[Term, Polynomial] = {}
        self._factors: dict[int, Term] = {}
        self._first: dict[tuple[int, int], Term] = {}  # by width and the polynomial's hash
        self._work = 0

    def representative(self, term: Term) -> Term:
        polynomial = self._expanded(term)
        if polynomial is None:
            return term
        self._known[term] = polynomial
        key = width(term), hash(frozenset(polynomial.items()))
        if (first := self._first.get(key)) is not None and self._of(first) == polynomial:
            return first
        if len(polynomial) <= len(term.args) and _cost(polynomial) < _own_cost(term):
            term = self._term(polynomial, term)
            self._known[term] = polynomial
        self._first[key] = term
        return term

    def equation(self, atom: Term) -> Term:
        left, right = atom.args
        if left not in self._known and right not in self._known:
            return atom
        first, second = self._of(left), self._of(right)
        if not any(monomial and monomial in second for monomial in first):
            return atom
        self._work += len(first) + len(second)
        difference = dict(first)
        _add(difference, second, -1, ones(left))
        if _cost(difference) > 1 + _own_cost(left) + _own_cost(right):
            return atom
        negative = {m: -scale for m, scale in difference.items() if 2 * scale > ones(left) + 1}
        positive = {m: scale for m, scale in difference.items() if m not in negative}
        return EQ(self._term(positive, left), self._term(negative, left))

    def _of(self, term: Term) -> Polynomial:
        """That of a term whose own sums and products have been seen."""
        if term.is_value:
            return {(): term.value} if term.value else {}
        base, scale, offset = term, 1, 0
        if term.op is BVNOT:
            base, scale, offset = term.args[0], -1, -1
        elif (shifted := _shifted(term)) is not None:
            base, scale, offset = shifted, 1 << width(term.args[1]), term.args[1].value
        polynomial = self._known[base] if base in self._known else self._atom(base)
        if base is term:
            return polynomial
        result: Polynomial = {(): offset & ones(term)} if offset else {}
        _add(result, polynomial, scale, ones(term))
        return result

    def _expanded(self, term: Term) -> Polynomial | None:
        mask, operands = ones(term), list(map(self._of, term.args))
        size = sum(map(len, operands))
        if size > len(operands) + (_MOST_MONOMIALS if self._work < _MOST_WORK else _SMALL):
            return None
        self._work += size
        if term.op is BVMUL:
            return _product(operands[0], operands[1], mask)
        if term.op is BVSHL:  # x << y is x * (1 << y)
            return _product(operands[0], self._atom(BVSHL(like(term, 1), term.args[1])), mask)
        if term.op is BVUREM:  # x % y is x - y * (x // y), even if y is 0
            quotient = self._atom(BVUDIV(*term.args), mask)
            if (multiple := _product(quotient, operands[1], mask)) is None:
                return None
            operands[1] = multiple
        operands.sort(key=len)
        result = dict(operands.pop())
        for operand in operands:
            _add(result, operand, 1, mask)
        return result

    def _atom(self, term: Term, scale: int = 1) -> Polynomial:
        self._factors[term.id] = term
        return {(term.id,): scale}

    def _term(self, polynomial: Polynomial, model: Term) -> Term:
        summands: Summands = {
            reduce(BVMUL, map(self._factors.__getitem__, monomial)): scale
            for monomial, scale in polynomial.items()
            if monomial
        }
        return sum_of(polynomial.get((), 0), summands, model)


def _shifted(term: Term) -> Term | None:
    """The `x` of `(x << k) + c`, which rewriting has made a concatenation."""
    if term.op is CONCAT and len(term.args) == 2 and term.args[1].is_value:
        kept = term.args[0]
        if kept.op is EXTRACT and kept.indices[1] == 0 and kept.args[0].sort is term.sort:
            return kept.args[0]
    return None


def _add(total: Polynomial, other: Polynomial, factor: int, mask: int) -> None:
    for monomial, scale in other.items():
        if new := total.get(monomial, 0) + factor * scale & mask:
            total[monomial] = new
        else:
            total.pop(monomial, None)


def _product(first: Polynomial, second: Polynomial, mask: int) -> Polynomial | None:
    if len(first) > len(second):
        first, second = second, first
    if len(first) > 1 and len(first) * len(second) > _MOST_PRODUCTS:
        return None
    result: Polynomial = {}
    for factors, scale in first.items():
        row = {tuple(sorted(factors + others)): each for others, each in second.items()}
        _add(result, row, scale, mask)
    return None if max(map(len, result), default=0) > _HIGHEST_DEGREE else result


def _cost(polynomial: Polynomial) -> int:
    products = sum(len(monomial) - 1 for monomial in polynomial if monomial)
    return len(polynomial) - 1 + _COST_OF_A_PRODUCT * products


def _own_cost(term: Term) -> int:
    if term.op is BVMUL:
        return 1 if term.args[0].is_value else _COST_OF_A_PRODUCT
    return len(term.args) - 1 if term.op is BVADD else 0
