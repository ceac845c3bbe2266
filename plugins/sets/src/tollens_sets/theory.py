"""The theory: a set is the elements that true `set.member` atoms put in its class.

Where an element is in a class, each operator that makes or takes that class is defined at that
element, by a lemma. Sets that must differ get a witness. The rules are those of Bansal, Reynolds,
Barrett and Tinelli (2016).
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping
from itertools import pairwise
from typing import Any

from tollens import FreshConst, Sort, Term
from tollens.plugin import EQ, TRUE, Context, ModelBuilder, Theory, Verdict
from tollens_euf import egraph_of
from tollens_sets.cardinality import Counting
from tollens_sets.signature import CARD, EMPTY, INTER, MEMBER, MINUS, SET, SINGLETON, UNION

_Key = Callable[[Term], Hashable]
_OPERATORS = frozenset([EMPTY, SINGLETON, UNION, INTER, MINUS])
_PATIENCE = 8  # rounds of definitions in a row


class SetTheory(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph = egraph_of(context)
        self._egraph.check_values("sets", self._separate)
        self._memberships: list[Term] = []
        self._operations: list[Term] = []
        self._defined: set[tuple[Term, Term]] = set()  # (element, operation)
        self._neighbours: defaultdict[Term, list[Term]] = defaultdict(list)  # of operations
        self._rounds = self._recent = 0  # and their definitions, since a round had none
        self._unwitnessed: dict[int, Term] = {}
        self._countings: dict[Sort, Counting] = {}
        self._compared: dict[Term, None] = {}  # sets whose values must differ if their classes do
        self._scanned = 0
        self._counts = Counter[str]({"definitions": 0, "witnesses": 0})

    def register(self, term: Term) -> None:
        if term.op is MEMBER:
            self._memberships.append(term)
        elif term.op is EQ and term.args[0].sort.constructor is SET:
            self._unwitnessed[self.context.literal(term)] = term
        elif term.op is CARD:
            self._counting(term.args[0].sort).add_size(term)
        elif term.op in _OPERATORS:
            self._operations.append(term)
            for arg in term.args if term.op is not SINGLETON else ():
                if arg.op in _OPERATORS:
                    self._neighbours[term].append(arg)
                    self._neighbours[arg].append(term)
            if term.op is SINGLETON:
                self.context.lemma([self._member(term.args[0], term)])
        if term.sort.constructor is SET:
            self._counting(term.sort).sets.append(term)

    def _counting(self, sort: Sort) -> Counting:
        if sort not in self._countings:
            self._countings[sort] = Counting(self.context, self._egraph, sort, self._member)
        return self._countings[sort]

    def _member(self, element: Term, members: Term) -> int:
        """The literal for a membership, as it stands: rewriting would use what a lemma states."""
        atom = MEMBER(element, members)
        self.context.introduce(atom)
        return self.context.literal(atom)

    def final_check(self) -> Verdict:
        before = self._counts.total()
        for literal in [each for each in self._unwitnessed if self.context.truth(each) is False]:
            self._add_witness(literal, *self._unwitnessed.pop(literal).args)
        self._define_operations()
        if self._counts.total() > before or self._compare_sets(self._egraph.find):
            return Verdict.MORE
        verdicts = {
            counting.check(
                [atom.args[0] for atom in self._memberships if atom.args[1].sort is sort]
            )
            for sort, counting in list(self._countings.items())
            if counting.sizes
        }
        if Verdict.MORE in verdicts:
            return Verdict.MORE
        return Verdict.UNKNOWN if Verdict.UNKNOWN in verdicts else Verdict.CONSISTENT

    def _add_witness(self, equal: int, left: Term, right: Term) -> None:
        witness = FreshConst(left.sort.args[0], "witness")
        in_left, in_right = self._member(witness, left), self._member(witness, right)
        self.context.lemma([equal, in_left, in_right])
        self.context.lemma([equal, -in_left, -in_right])
        self._counts["witnesses"] += 1

    def _contents(self) -> defaultdict[Term, dict[Term, Term]]:
        """For each class of sets, a term for each class of elements in it."""
        find = self._egraph.find
        contents: defaultdict[Term, dict[Term, Term]] = defaultdict(dict)
        for atom in self._memberships:
            if find(atom) is TRUE:
                element, members = atom.args
                contents[find(members)].setdefault(find(element), element)
        return contents

    def _define_operations(self) -> None:
        find, contents = self._egraph.find, self._contents()
        done = {(find(element), operation) for element, operation in self._defined}
        new: deque[tuple[Term, Term]] = deque()
        for operation in self._operations[:]:
            self.context.poll()
            parts = () if operation.op is SINGLETON else operation.args
            # What is in a later argument alone cannot get into an intersection or a difference.
            for members in operation, *(parts if operation.op is UNION else parts[:1]):
                for root, element in contents[find(members)].items():
                    if (root, operation) not in done:
                        done.add((root, operation))
                        self._define(element, operation)
                        new.append((element, operation))
        self._rounds, self._recent = (self._rounds + 1, self._recent + len(new)) if new else (0, 0)
        if self._rounds > _PATIENCE:
            self._run_ahead(new)

    def _run_ahead(self, frontier: deque[tuple[Term, Term]]) -> None:
        """Double the recent definitions, or an element would cross a deep term a level a round."""
        most = 2 * self._recent
        while frontier and self._recent < most:
            self.context.poll()
            element, operation = frontier.popleft()
            for neighbour in self._neighbours[operation]:
                if (element, neighbour) not in self._defined:
                    self._define(element, neighbour)
                    frontier.append((element, neighbour))
                    self._recent += 1

    def _define(self, element: Term, operation: Term) -> None:
        self._defined.add((element, operation))
        self._counts["definitions"] += 1
        inside, op = self._member(element, operation), operation.op
        if op is SINGLETON:
            parts = [self.context.known_equality(element, operation.args[0])]
        else:
            parts = [self._member(element, part) for part in operation.args]
        if op is MINUS:
            parts[1] = -parts[1]
        sign = -1 if op is INTER or op is MINUS else 1
        for part in parts:
            self.context.lemma([sign * inside, -sign * part])
        self.context.lemma([-sign * inside, *(sign * part for part in parts)])

    def _compare_sets(self, key: _Key) -> bool:
        """Have the search compare classes that would get one value, where that matters."""
        egraph = self._egraph
        for parent in egraph.applications[self._scanned :]:
            if parent.op is MEMBER or parent.op is SINGLETON:
                self._note_compared(parent.args[:1])
            elif parent.op.theory != "sets":
                self._note_compared(parent.args)
        self._scanned = len(egraph.applications)
        self._note_compared(egraph.shared)
        contents = self._contents()
        alike: defaultdict[Hashable, dict[Term, Term]] = defaultdict(dict)
        for term in self._compared:
            root = egraph.find(term)
            alike[term.sort, frozenset(map(key, contents[root].values()))].setdefault(root, term)
        pairs = [pair for group in alike.values() for pair in pairwise(group.values())]
        for pair in pairs:
            self.context.prefer_phase(self.context.equality(*pair))
        return any(self.context.truth(self.context.equality(*pair)) is None for pair in pairs)

    def _note_compared(self, terms: Iterable[Term]) -> None:
        self._compared.update((term, None) for term in terms if term.sort.constructor is SET)

    def _separate(self, key: _Key) -> None:
        """Another theory gives some elements one value. Compare those that a set tells apart."""
        self._compare_sets(key)
        find = self._egraph.find
        seen: dict[Hashable, Term] = {}
        for atom in self._memberships[:]:
            element, members = atom.args
            rival = seen.setdefault((key(element), find(members)), atom)
            if find(rival) is not find(atom):
                self.context.prefer_phase(self.context.known_equality(rival.args[0], element))

    def begin_model(self, model: ModelBuilder) -> None:
        self._named = self._contents()
        for counting in self._countings.values():
            counting.begin_model()

    def value(self, term: Term, model: ModelBuilder) -> frozenset[Any]:
        named = map(model.value, self._named[self._egraph.find(term)].values())
        return frozenset([*named, *self._countings[term.sort].unnamed(term, model)])

    def statistics(self) -> Mapping[str, int]:
        return self._counts
