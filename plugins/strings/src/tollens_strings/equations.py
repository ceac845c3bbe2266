"""Word equations in normal form, for the arguments that no single layout can make.

Two concatenations of one class are flattened, through the classes of their parts, into letters
and variables (Liang and others, 2014). Letter counts or Nielsen's transformation may then refute
them: as a whole, or between two places at which the layout cuts both sides.
"""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from tollens import Term
from tollens.plugin import Context
from tollens_strings.layout import Layout
from tollens_strings.nielsen import FIRST_VARIABLE, Equation, has_no_solution
from tollens_strings.operators import CONCAT
from tollens_strings.premises import Premises
from tollens_strings.sums import ZERO, Sum

_LONGEST = 2000  # symbols in a normal form
_DEEPEST = 40
_PIECE_EFFORT = 5000
_EFFORT_PER_ROUND = 1000
_MOST_MINIMISED = 16


class _Derived(NamedTuple):
    sides: Equation
    equal: list[tuple[Term, Term]]
    """The equalities of the e-graph from which it follows."""


class Equations:
    def __init__(self, context: Context) -> None:
        self._poll = context.poll
        self._symbols: dict[Term, str] = {}
        self._terms: dict[str, Term] = {}
        self._suspects: dict[Term, None] = {}
        self._rounds = 0
        self._is_hopeless = cache(lambda sides: has_no_solution([sides], _PIECE_EFFORT))

    def refute(self, layout: Layout, crossed: list[Term]) -> int:
        """After a clash through these strings, try to add stronger lemmas. Returns how many."""
        self._rounds += 1
        self._suspects.update(dict.fromkeys(crossed))
        if self._rounds < 4:
            return 0
        if self._rounds.bit_count() == 1:
            system = self._derive(layout, list(self._suspects))
            self._suspects.clear()
            if self._refute_system(layout, system):
                return 1
        if self._rounds > 16 and self._rounds % 4:
            return 0
        return sum(self._refute_piece(layout, each) for each in self._derive(layout, crossed))

    def _derive(self, layout: Layout, terms: list[Term]) -> list[_Derived]:
        found = []
        for root in dict.fromkeys(map(layout.egraph.find, terms)):
            first, *others = _definitions(layout, root) or [root]
            for other in others:
                self._poll()
                equal = [(first, other)]
                left, right = (
                    self._flatten(layout, side, equal, [root]) for side in (first, other)
                )
                if left != right and len(left) + len(right) < _LONGEST:
                    found.append(_Derived((left, right), equal))
        return found

    def _flatten(
        self, layout: Layout, term: Term, equal: list[tuple[Term, Term]], open_roots: list[Term]
    ) -> str:
        if term.is_value:
            return str(term.value)
        pieces = []
        for part in term.args:
            root = layout.egraph.find(part)
            closed = all(root is not each for each in open_roots)
            roomy = len(open_roots) < _DEEPEST and len(equal) < _LONGEST
            if closed and roomy and (definitions := _definitions(layout, root)):
                equal.append((part, definitions[0]))
                pieces.append(self._flatten(layout, definitions[0], equal, [*open_roots, root]))
            else:
                equal.append((part, root))
                pieces.append(self._variable(root))
        return "".join(pieces)

    def _variable(self, root: Term) -> str:
        if root not in self._symbols:
            symbol = self._symbols[root] = chr(ord(FIRST_VARIABLE) + len(self._symbols))
            self._terms[symbol] = root
        return self._symbols[root]

    def _refute_system(self, layout: Layout, system: list[_Derived]) -> bool:
        effort = _EFFORT_PER_ROUND * self._rounds

        def is_hopeless(equations: list[_Derived]) -> bool:
            return has_no_solution([each.sides for each in equations], effort)

        if not is_hopeless(system):
            return False
        for equation in system[:_MOST_MINIMISED]:
            if is_hopeless(others := [each for each in system if each is not equation]):
                system = others
        _premises(layout, system).conclude()
        return True

    def _refute_piece(self, layout: Layout, equation: _Derived) -> bool:
        """Try the pieces between two cuts in which both sides have the same variables."""
        left, right = equation.sides
        if self._is_hopeless(equation.sides):
            _premises(layout, [equation]).conclude()
            return True
        ends = defaultdict(list)
        for place, (offset, size) in enumerate(self._prefixes(layout, right)):
            ends[offset].append((place, size))
        latest: dict[object, tuple[int, int]] = {}
        for place, (offset, size) in enumerate(self._prefixes(layout, left)):
            for other_place, other_size in ends[offset]:
                self._poll()
                balance = size - other_size
                start, other_start = latest.get(balance.key, (place, other_place))
                latest[balance.key] = place, other_place
                piece = left[start:place], right[other_start:other_place]
                if place - start > 1 and other_place > other_start and self._is_hopeless(piece):
                    premises = _premises(layout, [equation])
                    premises.fix(balance)
                    premises.conclude()
                    return True
        return False

    def _prefixes(self, layout: Layout, side: str) -> list[tuple[int, Sum]]:
        """The length of each prefix: in the layout, and in general."""
        found = [(0, ZERO)]
        for symbol in side:
            offset, size = found[-1]
            if (term := self._terms.get(symbol)) is None:
                found.append((offset + 1, size + 1))
            else:
                length = layout.constraints.lengths[term]
                found.append((offset + layout.rows[term].length, size + length))
        return found


def _definitions(layout: Layout, root: Term) -> list[Term]:
    """The literal of a class, and then its concatenations."""
    concatenations = [term for term in layout.egraph.members(root) if term.op is CONCAT]
    return [root] * root.is_value + sorted(concatenations, key=lambda term: term.id)


def _premises(layout: Layout, equations: list[_Derived]) -> Premises:
    premises = Premises(layout)
    for equation in equations:
        for pair in equation.equal:
            premises.same(*pair)
    return premises
