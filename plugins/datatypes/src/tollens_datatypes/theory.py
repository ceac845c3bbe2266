"""The theory: axioms are instantiated for the terms at hand, and the e-graph does the rest.

Each constructor term gets its selectors' values, which makes it injective, and a tag, which sets
it apart from the other constructors' terms. A term that is looked into, or whose sort is finite,
is split into one case for each constructor (Barrett, Shikanian and Tinelli, 2007). Only cycles
are left for the final check.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from itertools import count

from tollens import Term
from tollens.plugin import Context, ModelBuilder, Operator, SortConstructor, Theory, Value, Verdict
from tollens_datatypes.cycles import find_cycle
from tollens_datatypes.families import IS, Family, Variant, family_of, variant_of
from tollens_datatypes.model import Valuation
from tollens_datatypes.values import DatatypeValue
from tollens_euf import egraph_of

_TAGS = SortConstructor("Tag", theory="euf", values=lambda sort: map(str, count()))()
_TAG = Operator("tag", lambda sorts, indices: _TAGS, theory="datatypes")


class DatatypeTheory(Theory):
    handles_distinct = True  # the e-graph does

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph = egraph_of(context)
        self._egraph.check_values("datatypes", self._separate)
        self._terms: list[Term] = []  # of datatypes other than enumerations
        self._constructed: list[Term] = []
        self._split: set[Term] = set()
        self._cases: dict[int, tuple[Term, Variant]] = {}  # not yet spelled out, by literal
        self._counts = Counter[str]({"splits": 0, "cycles": 0})

    def register(self, term: Term) -> None:
        context, family = self.context, term.sort.constructor
        if isinstance(family, Family):
            if family.is_enumeration:
                if not term.is_value:
                    values = [each.build(term.sort, ()) for each in family.variants.values()]
                    context.lemma([context.equality(term, value) for value in values])
            elif variant := variant_of(term):
                self._add_constructed(term, variant)
            else:
                self._terms.append(term)
                if term.sort.cardinality is not None:
                    self._add_cases(term)
        if term.op is IS:
            self._add_tester(term)
        elif term.op.theory == "datatypes" and term.op.partial:
            self._add_cases(term.args[0])

    def _add_constructed(self, term: Term, variant: Variant) -> None:
        self._terms.append(term)
        self._constructed.append(term)
        if len(variant.family.variants) > 1:
            self.context.lemma([self._has_tag(term, variant)])
        for selector, field in zip(variant.selectors, term.args, strict=True):
            self.context.lemma([self.context.known_equality(selector(term), field)])

    def _add_tester(self, tester: Term) -> None:
        (term,) = tester.args
        self._add_cases(term)
        literal = self.context.literal(tester)
        tagged = self._has_tag(term, family_of(term.sort).variants[tester.indices[0]])
        self.context.lemma([-literal, tagged])
        self.context.lemma([literal, -tagged])

    def _add_cases(self, term: Term) -> None:
        if term in self._split or variant_of(term):
            return
        self._split.add(term)
        self._counts["splits"] += 1
        variants = family_of(term.sort).variants.values()
        cases = {self._has_tag(term, variant): (term, variant) for variant in variants}
        self._cases.update(cases)
        self.context.lemma(cases)
        for literal in cases:
            self.context.watch(literal)

    def _has_tag(self, term: Term, variant: Variant) -> int:
        if variant.family.is_enumeration:
            return self.context.equality(term, variant.build(term.sort, ()))
        return self.context.equality(_TAG(term), Value(variant.name, _TAGS))

    def propagate(self, literals: list[int]) -> None:
        for literal in literals:
            if case := self._cases.pop(literal, None):
                term, variant = case
                built = variant.build(term.sort, (op(term) for op in variant.selectors))
                self.context.lemma([-literal, self.context.equality(term, built)])

    def final_check(self) -> Verdict:
        cycle = find_cycle(self._constructors(), self._egraph.find, self.context.poll)
        if not cycle:
            return Verdict.CONSISTENT
        self._counts["cycles"] += 1
        self.context.conflict({each for link in cycle for each in self._egraph.explain(*link)})
        return Verdict.MORE

    def _constructors(self) -> dict[Term, Term]:
        """A constructor term for each class that has one."""
        find = self._egraph.find
        return {find(term): term for term in reversed(self._constructed)}

    def _separate(self, key: Callable[[Term], Hashable]) -> None:
        """Where other theories' values would make two classes one, compare their fields."""
        seen: dict[Hashable, Term] = {}
        for term in self._constructors().values():
            rival = seen.setdefault((term.op, term.sort, *map(key, term.args)), term)
            if rival is not term:
                for left, right in zip(rival.args, term.args, strict=True):
                    if not self._egraph.are_equal(left, right):
                        self.context.prefer_phase(self.context.known_equality(left, right))

    def begin_model(self, model: ModelBuilder) -> None:
        self._valuation = Valuation(self._terms, self._constructors(), self._egraph.find, model)

    def value(self, term: Term, model: ModelBuilder) -> DatatypeValue:
        root = self._egraph.find(term)
        value: DatatypeValue = root.value if root.is_value else self._valuation.value(root)
        return value

    def statistics(self) -> Mapping[str, int]:
        return self._counts
