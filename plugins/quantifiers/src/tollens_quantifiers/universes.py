"""Declared sorts as finite sets. The rest of the solver takes them to be infinite, which no
quantifier-free formula can tell, but `forall x y. x = y` can.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tollens import Element, FreshConst, Sort, Term
from tollens.plugin import Context, ModelBuilder, Value, Verdict, subterms, value_term
from tollens_quantifiers.axioms import Axiom

_LARGEST_SUPPOSED = 7
_MOST_BOUNDED_TERMS = 200


def is_declared_sort(sort: Sort) -> bool:
    return sort.theory == "euf"


def may_hold_elements(sort: Sort) -> bool:
    """Whether it is built by another theory, and a declared sort might be among its parts."""
    if is_declared_sort(sort) or sort.constructor.folds or sort.cardinality is not None:
        return False
    if sort.theory in ("arrays", "sets"):
        return any(is_declared_sort(arg) or may_hold_elements(arg) for arg in sort.args)
    return sort.theory != "strings"


def finite_sorts(axioms: Sequence[Axiom]) -> list[Sort]:
    """The declared sorts that the model may take to be finite.

    None may if an axiom does more with a value built from elements than read a fixed array: its
    meaning could then depend on the elements that a finite universe lacks.
    """
    sorts: dict[Sort, None] = {}
    for axiom in axioms:
        for part in axiom.parts:
            if part.has_variables and not part.args and is_declared_sort(part.sort):
                sorts[part.sort] = None
    for part in (part for axiom in axioms for part in axiom.parts if sorts):
        if part.has_variables or part.args:
            args = (
                part.args[1:] if part.op.theory == "arrays" and len(part.args) == 2 else part.args
            )
            if any(may_hold_elements(arg.sort) for arg in args):
                return []
    return list(sorts)


def elements_in(terms: Iterable[Term], model: ModelBuilder) -> dict[Sort, dict[Term, None]]:
    """The elements that the values of these terms are or hold, by sort, as terms."""
    found: dict[Sort, dict[Term, None]] = defaultdict(dict)
    seen: set[Term] = set()
    for term in terms:
        if is_declared_sort(term.sort) or may_hold_elements(term.sort):
            for part in subterms([value_term(model.value(term), term.sort)], seen):
                if is_declared_sort(part.sort):
                    found[part.sort][part] = None
    return found


def hide_arrays(terms: Iterable[Term], model: ModelBuilder) -> bool:
    """Whether a datatype or a set holds an array that elements index.

    No witness tells such arrays apart, so they may differ only outside a finite universe.
    """
    values = [
        value_term(model.value(term), term.sort)
        for term in terms
        if term.sort.theory != "arrays" and may_hold_elements(term.sort)
    ]
    indices = {part.sort.args[0] for part in subterms(values) if part.sort.theory == "arrays"}
    return any(is_declared_sort(sort) or may_hold_elements(sort) for sort in indices)


def first_element(sort: Sort) -> Term:
    """What a model gives to anything that is left open, and so in every universe."""
    return Value(Element(sort, 0), sort)


class SmallUniverses:
    """Looks for a model with 1, 2, 3... elements in each sort (Claessen and Sorensson, 2003).

    Left alone, the search gives each new term a new element, and instances then never end.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self.size = 0
        self._supposed = 0  # the literal for the present size
        self._elements: dict[Sort, list[Term]] = {}
        self._bounded: set[Term] = set()

    def unbounded(self, terms: Iterable[Term]) -> list[Term]:
        if not self._supposed:
            return []
        return [term for term in terms if term.sort in self._elements and term not in self._bounded]

    def start(self, sorts: Sequence[Sort], terms: Sequence[Term]) -> Verdict | None:
        """Suppose the next size, if the last has failed and the problem is small enough."""
        crowd = sum(term.sort in sorts for term in terms)
        if self._supposed or not sorts or self.size == _LARGEST_SUPPOSED:
            return None
        if crowd > _MOST_BOUNDED_TERMS:
            return None
        self.size += 1
        self._supposed = self._context.new_literal()
        self._elements, self._bounded = {sort: [] for sort in sorts}, set()
        self.bound(self.unbounded(terms))
        return self._context.suppose([self._supposed])

    def bound(self, terms: Iterable[Term]) -> None:
        """Elements are alike, so the nth term may as well be one of the first n."""
        context = self._context
        for term in dict.fromkeys(terms):
            elements = self._elements[term.sort]
            if len(elements) < self.size:
                elements.append(FreshConst(term.sort, "element"))
            self._bounded.update([term, elements[-1]])
            context.lemma([-self._supposed, *(context.equality(term, each) for each in elements)])

    def give_up_size(self) -> None:
        self._supposed = 0
