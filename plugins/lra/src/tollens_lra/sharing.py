"""The terms that arithmetic shares with other theories, for the combination methods.

Model-based combination (de Moura and Bjorner, 2008) splits on each pair of equal values, so values
that are equal by accident are first moved apart.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor

from tollens import Term
from tollens_lra.linear import linear_form
from tollens_lra.simplex import Simplex
from tollens_lra.sorts import Number, NumberSort

_Delta = tuple[Number, Number]
_Form = tuple[dict[int, Number], Number]

_ORIGIN = -1
_GAP = 17  # between fresh values, so that x + 1 does not land on y
_TRIES = 4
_SPAN, _STRIDE = 1021, 631  # near the golden ratio, which scatters best


class SharedTerms:
    def __init__(self, simplex: Simplex, variables: dict[Term, int]) -> None:
        self._simplex, self._variables = simplex, variables
        self._forms: dict[Term, _Form] = {}
        self._unknowns: dict[Term, int] = {}  # the shared terms that are just one variable
        self._scatter = 0

    def add(self, term: Term) -> None:
        if isinstance(term.sort.constructor, NumberSort):
            self._forms[term] = self._form(term)
            if term in self._variables:
                self._unknowns[term] = self._variables[term]

    def leave_in_place(self, term: Term) -> None:
        self._unknowns.pop(term, None)

    def _form(self, term: Term) -> _Form:
        form, constant = linear_form(term)
        return {self._variables[unknown]: form[unknown] for unknown in form}, constant

    def value(self, term: Term) -> _Delta:
        if (variable := self._unknowns.get(term)) is not None:
            return self._simplex.value(variable)
        coefficients, real = self._forms.get(term) or self._form(term)
        delta: Number = 0
        for variable, coefficient in coefficients.items():
            value = self._simplex.value(variable)
            real += coefficient * value[0]
            delta += coefficient * value[1]
        return real, delta

    def values(self) -> set[_Delta]:
        return set(map(self.value, self._forms))

    def separate(self) -> None:
        """Give each shared unknown a value of its own, where no other value need change."""
        if not self._unknowns:
            return
        taken = {self.value(term) for term in self._forms if term not in self._unknowns}
        crowded = []
        for variable in self._unknowns.values():
            if (value := self._simplex.value(variable)) in taken:
                crowded.append(variable)
            taken.add(value)
        if not crowded:
            return
        above, below = ceil(max(taken)[0]), floor(min(taken)[0])
        for variable in crowded:
            least, most = self._simplex.freedom(variable)
            target: Number | None
            if most is None:
                above = target = max(above, ceil(least[0]) if least else above) + _GAP
            elif least is None:
                below = target = min(below, floor(most[0])) - _GAP
            elif (
                least == most or (target := self._free_value(variable, least, most, taken)) is None
            ):
                continue
            if self._simplex.assign({variable: (target, 0)}):
                taken.add((target, 0))

    def _free_value(
        self, variable: int, least: _Delta, most: _Delta, taken: set[_Delta]
    ) -> Number | None:
        """A value in an interval that is not taken, if a few scattered tries find one."""
        low, high = least[0], most[0]
        is_integer = self._simplex.is_integer(variable)
        for _ in range(_TRIES):
            self._scatter = (self._scatter + _STRIDE) % _SPAN
            target: Number = low + (high - low) * Fraction(self._scatter, _SPAN)
            target = round(target) if is_integer else target
            if (target, 0) not in taken and least <= (target, 0) <= most:
                return target
        return None

    def implied_equalities(self) -> Iterator[tuple[Term, Term, list[int]]]:
        """Each term is written over the roots of a forest of fixed differences, and compared."""
        forest = _Offsets(self._simplex)
        first: dict[object, tuple[Term, list[int]]] = {}
        for term, (coefficients, constant) in self._forms.items():
            roots: defaultdict[int, Number] = defaultdict(int)
            for variable, coefficient in coefficients.items():
                root, offset = forest.position(variable)
                constant += coefficient * offset
                if root != _ORIGIN:
                    roots[root] += coefficient
            key = term.sort, constant, frozenset(item for item in roots.items() if item[1])
            other, theirs = first.setdefault(key, (term, list(coefficients)))
            if other is not term:
                yield other, term, forest.reasons([*coefficients, *theirs])


class _Offsets:
    """A spanning forest of the facts `x = c` and `x - y = c`. The origin is a root, and is 0."""

    def __init__(self, simplex: Simplex) -> None:
        edges: defaultdict[int, list[tuple[int, Number, list[int]]]] = defaultdict(list)
        for variable in simplex.fixed():
            definition = simplex.definition(variable)
            by_coefficient = {each: key for key, each in definition.items()}
            if len(by_coefficient) == len(definition) and by_coefficient.keys() <= {1, -1}:
                head, tail = by_coefficient.get(1, _ORIGIN), by_coefficient.get(-1, _ORIGIN)
                lower, upper = simplex.lower(variable), simplex.upper(variable)
                assert lower is not None and upper is not None
                edges[tail].append((head, lower[0][0], [lower[1], upper[1]]))
                edges[head].append((tail, -lower[0][0], [lower[1], upper[1]]))
        self._positions: dict[int, tuple[int, Number]] = {}
        self._links: dict[int, tuple[int, list[int]]] = {}
        for root in [_ORIGIN, *edges]:
            if root not in self._positions:
                self._positions[root] = root, 0
                reached = [root]
                for node in reached:
                    for neighbour, offset, reasons in edges[node]:
                        if neighbour not in self._positions:
                            self._positions[neighbour] = root, self._positions[node][1] + offset
                            self._links[neighbour] = node, reasons
                            reached.append(neighbour)

    def position(self, variable: int) -> tuple[int, Number]:
        return self._positions.get(variable, (variable, 0))

    def reasons(self, variables: list[int]) -> list[int]:
        """For the positions of these variables."""
        found: set[int] = set()
        for variable in variables:
            while variable in self._links:
                variable, reasons = self._links[variable]
                found.update(reasons)
        return sorted(found)
