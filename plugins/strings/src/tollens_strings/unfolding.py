"""Operators that have no finite reduction. Each is unfolded as far as a layout needs."""

from typing import Any

from tollens import And, FreshConst, Implies, Term
from tollens.plugin import ITE, Context, subterms
from tollens_strings import operators as ops
from tollens_strings.constraints import Constraints
from tollens_strings.layout import Layout
from tollens_strings.matcher import Matcher
from tollens_strings.sums import ZERO, Integers, Sum, total
from tollens_strings.values import REGLAN, STRING, string

LONGEST_NUMERAL = 2000

_PRODUCTS = ops.RE_CONCAT, ops.RE_STAR, ops.RE_PLUS, ops.RE_LOOP
_REPLACEMENTS = ops.REPLACE_ALL, ops.REPLACE_RE, ops.REPLACE_RE_ALL


class Unfolding:
    def __init__(self, context: Context, integers: Integers, constraints: Constraints) -> None:
        self._context, self._integers, self._constraints = context, integers, constraints
        self._conversions: list[Term] = []
        self.pending: list[Term] = []
        """The terms whose values must be checked against the layout's words."""
        self._done: set[object] = set()

    def register(self, term: Term) -> None:
        if term.op is ops.TO_INT:
            self._conversions.append(term)
        elif term.op in _REPLACEMENTS or (term.op is ops.IN_RE and not ops.regex_of(term.args[1])):
            self.pending.append(term)

    def longest_numeral(self) -> int:
        return max((length for _, length in self._numerals()), default=0)

    def _numerals(self) -> list[tuple[Term, int]]:
        integers, lengths = self._integers, self._constraints.lengths
        return [
            (term, integers.value(lengths[term.args[0]]))
            for term in self._conversions
            if integers.value(integers.of(term)) >= 0
        ]

    def spell_numbers(self) -> bool:
        """Tie each number to its digits, at the length that it now has. True if that was new."""
        new = [(term, size) for term, size in self._numerals() if (term.id, size) not in self._done]
        if self._equate_numerals():
            return True
        for term, length in new:
            # The length is decided first, or else the search would change it and not the digits.
            exact = self._integers.equal(self._constraints.lengths[term.args[0]], length)
            if all(map(self._context.truth, exact)):
                self._done.add((term.id, length))
                self._spell_number(term, length)
        return bool(new)

    def _equate_numerals(self) -> bool:
        """Equal numbers have equal numerals, which digits could show for one length at a time."""
        integers, known = self._integers, len(self._done)
        firsts: dict[int, Term] = {}
        for term, _ in self._numerals():
            if term.args[0].op is ops.FROM_INT:
                first = firsts.setdefault(integers.value(integers.of(term)), term)
                if first is not term and frozenset([first.id, term.id]) not in self._done:
                    self._done.add(frozenset([first.id, term.id]))
                    same = self._context.equality(first.args[0], term.args[0])
                    integers.require(integers.equal(integers.of(first), integers.of(term)), same)
                    self._context.wake()
        return len(self._done) > known

    def _spell_number(self, term: Term, length: int) -> None:
        integers, (text,) = self._integers, term.args
        at_most, require = integers.at_most, integers.require
        number, size = integers.of(term), self._constraints.lengths[text]
        valid, digits = at_most(ZERO, number), []
        for place in range(length):
            self._context.poll()
            guards = valid, integers.less(Sum(place), size)
            digit = self._constraints.read(guards, text, Sum(place)) - ord("0")
            require(guards, at_most(ZERO, digit), at_most(digit, 9))
            digits.append(digit * 10 ** (length - 1 - place))
        require([valid, *integers.equal(size, length)], *integers.equal(number, total(digits)))
        require([at_most(size, length)], integers.less(number, 10**length))
        if text.op is ops.FROM_INT and length > 1:
            require([at_most(Sum(length), size)], at_most(Sum(10 ** (length - 1)), number))
        self._context.wake()

    def refine(self, layout: Layout) -> bool:
        """Add a lemma for each term that has the wrong value. True if any was new."""
        known = len(self._done)
        for term in self.pending:
            self._context.poll()
            closed, assumed = self._close(layout, term)
            if closed is None or self._is_right(layout, term, closed):
                continue
            if self._should_cut(term):
                self._done.add(term)
                self._add(_first_piece(term))
            elif assumed:
                for fact in assumed:
                    self._context.prefer_phase(self._context.literal(fact))
                self._add(Implies(And(assumed), term == closed))
            elif term.op is ops.REPLACE_ALL:
                self._add(_first_occurrence(term))
            else:
                self._add(_first_match(term, layout.word(term.args[0])))
        return len(self._done) > known

    def _should_cut(self, term: Term) -> bool:
        if term.op is not ops.IN_RE or term.args[1].op not in _PRODUCTS or term in self._done:
            return False
        return bool(self._context.truth(self._context.literal(term)))

    def _add(self, lemma: Term) -> None:
        if lemma not in self._done:
            self._done.add(lemma)
            self._context.add(lemma)
            self._context.wake()

    def _close(self, layout: Layout, term: Term) -> tuple[Term | None, list[Term]]:
        """The term with the layout's words put into its language, and the facts that this takes."""
        language = term.args[1]
        if language.sort is not REGLAN or ops.regex_of(language):
            return term, []
        images: dict[Term, Term] = {}
        assumed: list[Term] = []
        for part in subterms([language]):
            if part.sort is not REGLAN:
                continue
            if part.op is ITE:
                holds = self._context.truth(self._context.literal(part.args[0]))
                assumed.append(part.args[0] if holds else ~part.args[0])
                images[part] = images[part.args[1 if holds else 2]]
            elif part.op.theory == "strings":
                for arg in part.args:
                    if arg.sort is STRING and arg not in images:
                        images[arg] = string(layout.word(arg))
                        assumed.append(arg == images[arg])
                images[part] = part.with_args(images[arg] for arg in part.args)
            else:
                return None, []
        return term.with_args([term.args[0], images[language], *term.args[2:]]), assumed

    def _is_right(self, layout: Layout, term: Term, closed: Term) -> bool:
        def value(arg: Term) -> Any:
            return ops.language_of(arg) if arg.sort is REGLAN else layout.word(arg)

        assert term.op.evaluate is not None
        result = term.op.evaluate(closed, *map(value, closed.args))
        if term.sort is STRING:
            return bool(result == layout.word(term))
        return result is self._context.truth(self._context.literal(term))


def _first_piece(atom: Term) -> Term:
    """A word of a product or a repetition starts with a word of its first factor."""
    text, language = atom.args
    first, *others = language.args
    head, tail = FreshConst(STRING), FreshConst(STRING)
    cut = (text == head + tail) & ops.IN_RE(head, first)
    if language.op is ops.RE_CONCAT:
        return Implies(atom, cut & ops.IN_RE(tail, ops.RE_CONCAT(*others)))
    if language.op is ops.RE_LOOP:
        fewer = tuple(max(count - 1, 0) for count in language.indices)
        rest = ops.RE_LOOP(first, indices=fewer)
    else:
        rest, cut = ops.RE_STAR(first), cut & (head != "")
    return Implies(atom & (text != ""), cut & ops.IN_RE(tail, rest))


def _first_occurrence(term: Term) -> Term:
    text, pattern, replacement = term.args
    index, size = ops.INDEX_OF(text, pattern, 0), ops.LENGTH(pattern)
    rest = term.op(ops.SUBSTRING(text, index + size, ops.LENGTH(text)), pattern, replacement)
    whole = ops.CONCAT(ops.SUBSTRING(text, 0, index), replacement, rest)
    return Implies((index >= 0) & (size > 0), term == whole)


def _first_match(term: Term, word: str) -> Term:
    """What the term is for all texts whose first match is where it is in this word."""
    text, language, replacement = term.args
    value, one, anything = ops.language_of(language), ops.RE_ALLCHAR(), ops.RE_ALL()
    assert value is not None
    if "" in value and term.op is ops.REPLACE_RE:
        return term == replacement + text
    start, stop = next(Matcher(word).matches(value))  # with none, the term would equal its text

    def characters(least: int, most: int) -> Term:
        return ops.RE_LOOP(one, indices=(least, most))

    match = language & ops.RE_PLUS(one)
    shortest = (match & characters(stop - start, stop - start)) - (match + ops.RE_PLUS(one))
    shape = characters(start, start) + shortest + anything
    if start:
        shape -= characters(0, start - 1) + match + anything
    rest = ops.SUBSTRING(text, stop, ops.LENGTH(text))
    if term.op is ops.REPLACE_RE_ALL:
        rest = term.op(rest, language, replacement)
    whole = ops.CONCAT(ops.SUBSTRING(text, 0, start), replacement, rest)
    return Implies(ops.IN_RE(text, shape), term == whole)
