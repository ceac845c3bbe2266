"""What each operator means, in lemmas about lengths and in constraints on characters.

No reduction invents a string: a part of a text is named by its position alone.
"""

from collections import defaultdict
from collections.abc import Callable
from math import inf

from tollens import Term
from tollens.plugin import EQ, ITE, Context, Operator
from tollens_euf import egraph_of
from tollens_lia import INT
from tollens_strings import operators as ops
from tollens_strings.constraints import Absence, Constraints, Link, Membership
from tollens_strings.regular.automata import are_equivalent
from tollens_strings.regular.expressions import (
    ANYTHING,
    CHARACTERS,
    EPSILON,
    Regex,
    between,
    complement,
    concat,
    containing,
    intersection,
    loop,
    sequence,
    union,
    word,
)
from tollens_strings.sums import ZERO, Integers, Sum, total
from tollens_strings.values import REGLAN, STRING

_DIGIT = between(ord("0"), ord("9"))
_DIGITS = loop(_DIGIT, 1)
_NUMERAL = union([word("0"), concat(between(ord("1"), ord("9")), loop(_DIGIT))])
_LONGEST_HINT = 500


def _is_short_literal(term: Term) -> bool:
    return term.is_value and len(term.value) <= _LONGEST_HINT


class Reductions:
    def __init__(self, context: Context, integers: Integers, constraints: Constraints) -> None:
        self._context, self._integers, self._constraints = context, integers, constraints
        self._egraph = egraph_of(context)
        self._lengths = constraints.lengths
        self._searches: dict[object, Sum] = {}
        self._spellings: dict[object, Term] = {}
        self.merges: defaultdict[int, list[tuple[Term, Term]]] = defaultdict(list)
        """By literal: the terms that it makes equal."""
        self._rules: dict[Operator, Callable[..., None]] = {
            EQ: self._equation,
            ITE: self._choice,
            ops.CONCAT: self._concatenation,
            ops.LENGTH: self._length,
            ops.SUBSTRING: self._substring,
            ops.INDEX_OF: self._index_of,
            ops.CONTAINS: self._contains,
            ops.PREFIX_OF: self._affix,
            ops.SUFFIX_OF: self._affix,
            ops.LESS: self._less,
            ops.REPLACE: self._replace,
            ops.REPLACE_ALL: self._replace_all,
            ops.REPLACE_RE: self._replace_re,
            ops.REPLACE_RE_ALL: self._replace_re,
            ops.TO_CODE: self._to_code,
            ops.FROM_CODE: self._from_code,
            ops.TO_INT: self._to_int,
            ops.FROM_INT: self._from_int,
            ops.IN_RE: self._membership,
        }

    def reduce(self, term: Term) -> None:
        """Once for each term, after its arguments."""
        if term.sort is STRING:
            self._lengths[term] = self._measure(term)
        elif term.sort is INT:
            self._identify(term)
        if term.op in self._rules:
            self._rules[term.op](term, *term.args)

    def _identify(self, number: Term) -> None:
        """Let congruence see through different spellings of one sum."""
        first = self._spellings.setdefault(self._integers.of(number).key, number)
        if first is not number:
            self.merges[self._integers.true].append((first, number))
            self._context.watch(self._integers.true)

    def _measure(self, term: Term) -> Sum:
        if term.is_value:
            return Sum(len(term.value))
        if term.op is ops.CONCAT:
            return total(self._lengths[part] for part in term.args)
        integers, length = self._integers, ops.LENGTH(term)
        return integers.natural(integers.of(length) if length in self._egraph else integers.fresh())

    def _length(self, term: Term, text: Term) -> None:
        integers = self._integers
        integers.require([], *integers.equal(integers.of(term), self._lengths[text]))

    def _concatenation(self, term: Term, *parts: Term) -> None:
        start = ZERO
        for part in parts:
            self._context.poll()
            self._embed((), part, term, start)
            start += self._lengths[part]

    def _embed(self, guards: tuple[int, ...], part: Term, text: Term, start: Sum) -> None:
        self._constraints.links.append(Link(guards, part, ZERO, text, start, self._lengths[part]))

    def _equation(self, atom: Term, left: Term, right: Term) -> None:
        integers, literal = self._integers, self._context.literal(atom)
        if left.sort is REGLAN:
            one, other = ops.regex_of(left), ops.regex_of(right)
            if one is not None and other is not None:
                same = are_equivalent(one, other)
                integers.require([], literal if same else -literal)
        elif left.sort is STRING:
            text, pattern = (right, left) if left.is_value else (left, right)
            level = integers.equal(self._lengths[text], self._lengths[pattern])
            integers.require([literal], *level)
            if pattern.is_value and not pattern.value:
                integers.require(level, literal)
                return
            self._constraints.absences.append(
                Absence((-literal, *level), text, pattern, ZERO, ZERO)
            )
            if _is_short_literal(pattern):
                self._hint(-literal, text, complement(word(pattern.value)))

    def _hint(self, literal: int, text: Term, regex: Regex) -> None:
        self._constraints.hints.append(Membership((literal,), text, regex))

    def _choice(self, term: Term, condition: Term, then: Term, otherwise: Term) -> None:
        if term.sort is STRING:
            literal = self._context.literal(condition)
            self._merge_if(literal, term, then)
            self._merge_if(-literal, term, otherwise)

    def _merge_if(self, literal: int, left: Term, right: Term) -> None:
        """Unlike an equality atom, this asks nothing of the two while the literal is false."""
        integers = self._integers
        integers.require([literal], *integers.equal(self._lengths[left], self._lengths[right]))
        self.merges[literal].append((left, right))
        self._context.watch(literal)

    def _substring(self, term: Term, text: Term, *numbers: Term) -> None:
        integers = self._integers
        at_most, require = integers.at_most, integers.require
        start, count = map(integers.of, numbers)
        size, left = self._lengths[term], self._lengths[text] - start
        inside = at_most(ZERO, start), integers.less(ZERO, left), integers.less(ZERO, count)
        for condition in inside:
            require([-condition], at_most(size, 0))
        require(inside, at_most(size, count), at_most(size, left), integers.less(ZERO, size))
        fits = at_most(count, left)
        require([*inside, fits], at_most(count, size))
        require([*inside, -fits], at_most(left, size))
        if not count.coefficients:
            require([], at_most(size, max(count.constant, 0)))
        self._embed((), term, text, start)

    def _search(self, text: Term, pattern: Term, start: Sum) -> Sum:
        """The first position of a pattern from `start` on, or -1."""
        key = text.id, pattern.id, start.key
        if key not in self._searches:
            term = ops.INDEX_OF(text, pattern, 0)
            has_term = start.key == ZERO.key and term in self._egraph
            index = self._integers.of(term) if has_term else self._integers.fresh()
            self._define_search(index, text, pattern, start)
        return self._searches[key]

    def _index_of(self, term: Term, text: Term, pattern: Term, start: Term) -> None:
        integers = self._integers
        index, first = integers.of(term), integers.of(start)
        if (known := self._searches.get((text.id, pattern.id, first.key))) is None:
            self._define_search(index, text, pattern, first)
        else:
            integers.require([], *integers.equal(index, known))

    def _define_search(self, index: Sum, text: Term, pattern: Term, start: Sum) -> None:
        self._searches[text.id, pattern.id, start.key] = index
        integers = self._integers
        at_most, require = integers.at_most, integers.require
        last = self._lengths[text] - self._lengths[pattern]
        found, begins = at_most(ZERO, index), at_most(ZERO, start)
        require([], at_most(ZERO, index + 1))
        require([found], begins, at_most(start, index), at_most(index, last))
        self._embed((found,), pattern, text, index)
        self._constraints.absences += [
            Absence((found,), text, pattern, start, index - 1),
            Absence((-found, begins), text, pattern, start, last),
        ]
        if not (pattern.is_value and pattern.value):
            empty = at_most(self._lengths[pattern], 0)
            require([empty, begins, at_most(start, last)], *integers.equal(index, start))
        elif start.key == ZERO.key and _is_short_literal(pattern):
            self._hint(found, text, containing(pattern.value))
            self._hint(-found, text, complement(containing(pattern.value)))

    def _contains(self, atom: Term, text: Term, pattern: Term) -> None:
        integers, literal = self._integers, self._context.literal(atom)
        found = integers.at_most(ZERO, self._search(text, pattern, ZERO))
        integers.require([literal], found)
        integers.require([found], literal)

    def _affix(self, atom: Term, part: Term, text: Term) -> None:
        integers, literal = self._integers, self._context.literal(atom)
        spare = self._lengths[text] - self._lengths[part]
        start, fits = ZERO if atom.op is ops.PREFIX_OF else spare, integers.at_most(ZERO, spare)
        integers.require([literal], fits)
        self._embed((literal,), part, text, start)
        self._constraints.absences.append(Absence((-literal, fits), text, part, start, start))
        if _is_short_literal(part):
            pieces = [word(part.value), ANYTHING]
            regex = sequence(pieces if atom.op is ops.PREFIX_OF else pieces[::-1])
            self._hint(literal, text, regex)
            self._hint(-literal, text, complement(regex))

    def _less(self, atom: Term, left: Term, right: Term) -> None:
        """The two share a prefix, after which one ends or they differ."""
        integers, literal = self._integers, self._context.literal(atom)
        require, read = integers.require, self._constraints.read
        common = integers.natural(integers.fresh())
        require([], *(integers.at_most(common, self._lengths[side]) for side in (left, right)))
        self._constraints.links.append(Link((), left, ZERO, right, ZERO, common))
        both = (
            integers.less(common, self._lengths[left]),
            integers.less(common, self._lengths[right]),
        )
        one, other = read(both, left, common), read(both, right, common)
        require([-both[1]], -literal)
        require([-both[0], both[1]], literal)
        require([*both, literal], integers.less(one, other))
        require([*both, -literal], integers.less(other, one))

    def _replace(self, term: Term, text: Term, pattern: Term, replacement: Term) -> None:
        integers, lengths = self._integers, self._lengths
        index = self._search(text, pattern, ZERO)
        found = integers.at_most(ZERO, index)
        self._merge_if(-found, term, text)
        resumed, rest = index + lengths[replacement], index + lengths[pattern]
        integers.require([found], *integers.equal(lengths[term] - resumed, lengths[text] - rest))
        self._embed((found,), replacement, term, index)
        self._constraints.links += [
            Link((found,), term, ZERO, text, ZERO, index),
            Link((found,), term, resumed, text, rest, lengths[text] - rest),
        ]

    def _replace_all(self, term: Term, text: Term, pattern: Term, replacement: Term) -> None:
        """Only what holds however many occurrences there are: `unfolding` does the rest."""
        integers, lengths = self._integers, self._lengths
        at_most = integers.at_most
        found = at_most(ZERO, self._search(text, pattern, ZERO))
        self._merge_if(-found, term, text)
        self._merge_if(at_most(lengths[pattern], 0), term, text)
        growth, step = lengths[term] - lengths[text], lengths[replacement] - lengths[pattern]
        integers.require([at_most(step, 0)], at_most(growth, 0))
        integers.require([at_most(ZERO, step)], at_most(ZERO, growth))
        if pattern.is_value and replacement.is_value:
            sought = pattern.value
            if len(sought) == 1 and sought not in replacement.value:
                integers.require([], integers.less(self._search(term, pattern, ZERO), 0))

    def _replace_re(self, term: Term, text: Term, language: Term, replacement: Term) -> None:
        regex = ops.regex_of(language)
        if regex is not None and not (regex.nullable and term.op is ops.REPLACE_RE):
            match = intersection([regex, complement(EPSILON)])
            found = self._context.new_literal()
            self._decide_membership(found, text, sequence([ANYTHING, match, ANYTHING]))
            self._merge_if(-found, term, text)

    def _to_code(self, term: Term, text: Term) -> None:
        integers = self._integers
        code, single = integers.of(term), integers.equal(self._lengths[text], 1)
        for condition in single:
            integers.require([-condition], *integers.equal(code, -1))
        integers.require(single, *integers.equal(code, self._constraints.read(single, text, ZERO)))

    def _from_code(self, term: Term, number: Term) -> None:
        integers, size = self._integers, self._lengths[term]
        code = integers.of(number)
        valid = integers.at_most(ZERO, code), integers.less(code, CHARACTERS)
        for condition in valid:
            integers.require([-condition], integers.at_most(size, 0))
        read = self._constraints.read(valid, term, ZERO)
        integers.require(valid, *integers.equal(size, 1), *integers.equal(code, read))

    def _to_int(self, term: Term, text: Term) -> None:
        """Which number it is depends on the length, and is left to `unfolding`."""
        integers = self._integers
        number = integers.of(term)
        integers.require([], integers.at_most(ZERO, number + 1))
        self._decide_membership(integers.at_most(ZERO, number), text, _DIGITS)

    def _from_int(self, term: Term, number: Term) -> None:
        integers, inverse = self._integers, ops.TO_INT(term)
        self._context.introduce(inverse)
        valid = integers.at_most(ZERO, integers.of(number))
        integers.require([-valid], integers.at_most(self._lengths[term], 0))
        integers.require([valid], *integers.equal(integers.of(inverse), integers.of(number)))
        self.require_membership(valid, term, _NUMERAL)

    def _membership(self, atom: Term, text: Term, language: Term) -> None:
        if (regex := ops.regex_of(language)) is not None:
            self._decide_membership(self._context.literal(atom), text, regex)

    def _decide_membership(self, literal: int, text: Term, regex: Regex) -> None:
        self.require_membership(literal, text, regex)
        self.require_membership(-literal, text, complement(regex))

    def require_membership(self, literal: int, text: Term, regex: Regex) -> None:
        integers, size = self._integers, self._lengths[text]
        self._constraints.memberships.append(Membership((literal,), text, regex))
        integers.require([literal], -integers.less(size, int(regex.shortest)))
        if regex.longest != inf:
            integers.require([literal], integers.at_most(size, int(regex.longest)))
