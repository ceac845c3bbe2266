"""The theory: the e-graph treats `select` and `store` as functions, and lemmas add the rest.

Nothing is instantiated until a full assignment breaks an axiom. A lemma then spans a whole path
of stores and names no new array term, so that long chains stay cheap.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from itertools import combinations
from typing import Any

from tollens import Sort, Term
from tollens.plugin import EQ, ITE, Context, ModelBuilder, Operator, Theory, Verdict, is_declared
from tollens_arrays.graph import WeakGraph
from tollens_arrays.lemmas import Lemmas, element_of
from tollens_arrays.signature import ARRAY, CONST, SELECT, STORE
from tollens_arrays.values import ArrayValue
from tollens_euf import egraph_of

_Key = Callable[[Term], Hashable]


def _tells_apart(parent: Term, place: int) -> bool:
    """Whether an application relies on different classes in this place being different values."""
    if parent.op is SELECT or parent.op is STORE:
        return place == 1
    return parent.op is not CONST and parent.op is not ITE


class ArrayTheory(Theory):
    handles_ite = True  # by merging: atoms for the branches would each call for extensionality

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph = egraph_of(context)
        self._egraph.check_values("arrays", self._refute)
        self._lemmas = Lemmas(context, self._egraph)
        self._terms: dict[Sort, dict[Operator, list[Term]]] = defaultdict(
            lambda: {STORE: [], SELECT: [], CONST: []}
        )
        self._compared: dict[Hashable, set[Term]] = defaultdict(set)
        self._scanned = 0
        self._unwitnessed: dict[int, Term] = {}  # equalities with no extensionality lemma yet
        self._choices: dict[int, list[tuple[Term, Term]]] = defaultdict(list)  # (ite, branch)

    def register(self, term: Term) -> None:
        if term.op is SELECT:
            self._terms[term.args[0].sort][SELECT].append(term)
            self._lemmas.note_read(term)
        elif term.op is EQ and term.args[0].sort.constructor is ARRAY:
            self._unwitnessed[self.context.literal(term)] = term
        if term.sort.constructor is not ARRAY:
            return
        if term.op is STORE or term.op is CONST:
            self._terms[term.sort][term.op].append(term)
        elif term.op is ITE:
            condition = self.context.literal(term.args[0])
            self._choices[condition].append((term, term.args[1]))
            self._choices[-condition].append((term, term.args[2]))
            self.context.watch(condition)

    def propagate(self, literals: list[int]) -> None:
        for literal in literals:
            for choice, branch in self._choices[literal]:
                if not self._egraph.merge(choice, branch, [literal]):
                    return

    def final_check(self) -> Verdict:
        false = [literal for literal in self._unwitnessed if self.context.truth(literal) is False]
        for literal in false:
            self._lemmas.extensionality(*self._unwitnessed.pop(literal).args)
        if false:
            return Verdict.MORE
        verdict = self._refute(self._egraph.find)
        return (
            Verdict.MORE if verdict is not Verdict.MORE and self._compare_arguments() else verdict
        )

    def _graph(self, sort: Sort, index_key: _Key, element_key: _Key) -> WeakGraph:
        stores, selects, constants = self._terms[sort].values()
        return WeakGraph(stores, selects, constants, self._egraph.find, index_key, element_key)

    def _refute(self, key: _Key) -> Verdict:
        """Add a lemma for each clash, taking terms with equal keys to be equal."""
        verdict = Verdict.CONSISTENT
        clashes = [
            clash
            for sort in self._terms
            for clash in self._graph(sort, key, key).clashes(self.context.poll)
        ]
        for first, path, second, anchor in clashes:
            self.context.poll()
            if anchor.op is not CONST:
                self._lemmas.read_over_writes(first, path, second, anchor.args[1])
                self._lemmas.anticipate(first, path, second)
                self._lemmas.anticipate(second, path[::-1], first)
            elif self._lemmas.is_covered(first.sort):
                continue
            elif not self._lemmas.constants_agree(first, path, second):
                reason = "whether two constant arrays meet depends on the size of a declared sort"
                verdict = self.context.unknown(reason) if verdict is Verdict.CONSISTENT else verdict
                continue
            verdict = Verdict.MORE
        return verdict

    def _compare_arguments(self) -> bool:
        """Different classes could get one value. Where that matters, the search compares them."""
        egraph = self._egraph
        for parent in egraph.applications[self._scanned :]:
            for place, arg in enumerate(parent.args):
                if arg.sort.constructor is ARRAY and _tells_apart(parent, place):
                    self._compared[arg.sort, parent.op if is_declared(parent.op) else None].add(arg)
        self._scanned = len(egraph.applications)
        for term in egraph.shared:
            if term.sort.constructor is ARRAY:
                self._compared[term.sort, None].add(term)
        known = len(self._unwitnessed)
        for arrays in self._compared.values():
            for left, right in combinations({*map(egraph.find, arrays)}, 2):
                self.context.poll()
                self.context.equality(left, right)
        return len(self._unwitnessed) > known

    def begin_model(self, model: ModelBuilder) -> None:
        self._graphs: dict[Sort, WeakGraph] = {}

    def value(self, term: Term, model: ModelBuilder) -> Any:
        sort = term.sort
        if sort not in self._graphs:
            self._graphs[sort] = self._graph(sort, model.value, self._egraph.find)
        constant, cells = self._graphs[sort].contents(term)
        default = next(sort.args[1].values()) if constant is None else model.value(constant.args[0])
        entries = {model.value(index): model.value(element_of(cell)) for index, cell in cells}
        return ArrayValue(sort, default, entries)

    def statistics(self) -> Mapping[str, int]:
        return self._lemmas.counts
