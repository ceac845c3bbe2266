"""`set.card`, by Venn regions (Kuncak, Nguyen and Rinard, 2006).

A set's size is the number of named elements in it, plus an unknown for each of its regions, which
counts the elements there that no term names. These equations define new unknowns and so are always
valid. When more names or sets have appeared, the count starts again with new unknowns.
"""

from collections.abc import Callable, Hashable, Iterable
from itertools import islice
from typing import Any, NamedTuple

from tollens import And, FreshConst, If, Sort, Term
from tollens.plugin import Context, ModelBuilder, Verdict, value_term
from tollens_euf import EGraph
from tollens_sets.signature import MEMBER
from tollens_sets.venn import Diagram, TooLarge, connected

_MOST_UNNAMED = 100_000


class _Count(NamedTuple):
    diagram: Diagram
    unknowns: list[Term]
    """For each region, how many unnamed elements it has."""
    small: int
    """The literal that says that a model can list them all."""


class Counting:
    """The sizes of the sets of one sort."""

    def __init__(
        self, context: Context, egraph: EGraph, sort: Sort, member: Callable[[Term, Term], int]
    ) -> None:
        self._context, self._egraph, self._sort, self._member = context, egraph, sort, member
        self.sets: list[Term] = []
        self.sizes: list[Term] = []
        self._equations: dict[tuple[Term, Term], None] = {}  # each has held at some final check
        self._elements: list[Term] = []
        self._counted: dict[Hashable, _Count] = {}
        self._in_use: list[_Count] = []
        self._tied: set[tuple[Diagram, Term, Term]] = set()
        self._supposed: set[tuple[int, ...]] = set()
        self._lemmas = 0

    def add_size(self, size: Term) -> None:
        self.sizes.append(size)
        self._context.add(size >= 0)

    def check(self, elements: Iterable[Term]) -> Verdict:
        named = list(dict.fromkeys(elements))
        if len(named) > len(self._elements):
            self._elements, self._counted = named, {}
        equations = self._present_equations()
        self._equations.update(dict.fromkeys(equations))
        before = self._lemmas
        self._in_use = []
        for group in connected(self.sets, self._equations):
            if sizes := [size for size in self.sizes if size.args[0] in group]:
                sides = [side for pair in self._equations for side in pair if side in group]
                observed = list(dict.fromkeys([*(size.args[0] for size in sizes), *sides]))
                key = frozenset([*group, *sizes]), frozenset(sides)
                try:
                    if key not in self._counted:
                        self._counted[key] = self._count(group, observed, sizes)
                except TooLarge as error:
                    return self._context.unknown(str(error))
                self._in_use.append(self._counted[key])
        for diagram, unknowns, _ in self._in_use:
            for left, right in equations:
                if left in diagram:
                    self._tie(diagram, unknowns, left, right)
        if self._lemmas > before:
            return Verdict.MORE
        small = [count.small for count in self._in_use]
        if all(map(self._context.truth, small)):
            return Verdict.CONSISTENT
        if (attempt := (self._context.checks, *small)) not in self._supposed:
            self._supposed.add(attempt)
            return self._context.suppose(small)
        return self._context.unknown(f"a set would have more than {_MOST_UNNAMED} elements")

    def _present_equations(self) -> list[tuple[Term, Term]]:
        firsts: dict[Term, Term] = {}
        pairs = [(firsts.setdefault(self._egraph.find(term), term), term) for term in self.sets]
        return [(first, term) for first, term in pairs if first is not term]

    def _count(self, group: set[Term], observed: list[Term], sizes: list[Term]) -> _Count:
        context, integers = self._context, sizes[0].sort
        diagram = Diagram(group, observed, context.poll)
        unknowns = [FreshConst(integers, "region") for _ in diagram.regions]
        context.add(And(unknown >= 0 for unknown in unknowns))
        zero, one = value_term(0, integers), value_term(1, integers)
        firsts = self._firsts()
        for size in sizes:
            (members,) = size.args
            total = sum((unknowns[place] for place in diagram.within(members)), zero)
            for element, is_first in firsts.items():
                self._member(element, members)
                total += If(is_first & MEMBER(element, members), one, zero)
            context.lemma([context.literal(size == total)])
            self._lemmas += 1
        unnamed = sum(unknowns, zero)
        if (room := self._sort.args[0].cardinality) is not None:
            context.add(sum((If(each, one, zero) for each in firsts.values()), unnamed) <= room)
        small = context.literal(unnamed <= _MOST_UNNAMED)
        context.prefer_phase(small)
        return _Count(diagram, unknowns, small)

    def _firsts(self) -> dict[Term, Term]:
        """For each name, that no name before it has the same value. Values come first."""
        elements = sorted(self._elements, key=lambda element: not element.is_value)
        firsts = {}
        for place, element in enumerate(elements):
            self._context.poll()
            earlier = [] if element.is_value else elements[:place]
            firsts[element] = And(element != other for other in earlier)
        return firsts

    def _tie(self, diagram: Diagram, unknowns: list[Term], left: Term, right: Term) -> None:
        """Between equal sets, the regions that are in only one are empty."""
        if (diagram, left, right) not in self._tied:
            self._tied.add((diagram, left, right))
            context = self._context
            for place in set(diagram.within(left)) ^ set(diagram.within(right)):
                empty = context.literal(unknowns[place] <= 0)
                context.lemma([-context.equality(left, right), empty])
                self._lemmas += 1

    def begin_model(self) -> None:
        self._unnamed: dict[Diagram, list[list[Any]]] = {}

    def unnamed(self, term: Term, model: ModelBuilder) -> list[Any]:
        """The elements of a set that no term names."""
        for diagram, unknowns, _ in self._in_use:
            if term in diagram:
                if diagram not in self._unnamed:
                    taken = set(map(model.value, self._elements))
                    fresh = (each for each in self._sort.args[0].values() if each not in taken)
                    # Past the limit the answer is unknown, but quantifiers still ask for values.
                    sizes = [min(model.value(each), _MOST_UNNAMED) for each in unknowns]
                    self._unnamed[diagram] = [[*islice(fresh, size)] for size in sizes]
                held = self._unnamed[diagram]
                return [value for place in diagram.within(term) for value in held[place]]
        return []
