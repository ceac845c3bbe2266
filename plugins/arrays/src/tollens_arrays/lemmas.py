"""The array axioms, instantiated for what a candidate model gets wrong."""

from collections import Counter, defaultdict
from itertools import islice

from tollens import Distinct, FreshConst, Sort, Term
from tollens.plugin import Context, subterms, value_term
from tollens_arrays.rewrite import surely_differ
from tollens_arrays.signature import CONST, SELECT, STORE
from tollens_euf import EGraph

_CLASHES_BEFORE_UNROLLING = 8


def array_of(cell: Term) -> Term:
    return cell.args[0] if cell.op is SELECT else cell


def element_of(cell: Term) -> Term:
    return cell if cell.op is SELECT else cell.args[-1]


def _surely_exceeds(sort: Sort, size: int) -> bool:
    """Whether an infinite sort has more values than that, however small declared sorts are."""
    values = [value_term(value, sort) for value in islice(sort.values(), size + 1)]
    return all(part.sort.theory != "euf" for part in subterms(values))


class Lemmas:
    def __init__(self, context: Context, egraph: EGraph) -> None:
        self._context, self._egraph = context, egraph
        self._equalities: dict[tuple[int, int], int | None] = {}
        self._clashes: Counter[tuple[Term, Term | None]] = Counter()
        self._tables: defaultdict[Term, list[Term]] = defaultdict(list)  # reads at values
        self._covered: set[Sort] = set()
        self.counts: Counter[str] = Counter()

    def possible_equality(self, left: Term, right: Term) -> int | None:
        """An equality's literal, or None where it is plainly false, for a clause to leave out."""
        key = (left.id, right.id) if left.id < right.id else (right.id, left.id)
        if key not in self._equalities:
            self._equalities[key] = (
                None if surely_differ(left, right) else self._context.known_equality(left, right)
            )
        return self._equalities[key]

    def extensionality(self, left: Term, right: Term) -> None:
        """Arrays that differ, differ at some index."""
        witness = FreshConst(left.sort.args[0], "difference")
        same = self._context.known_equality(SELECT(left, witness), SELECT(right, witness))
        self._context.lemma([self._context.equality(left, right), -same])
        self.counts["extensionality"] += 1

    def read_over_writes(self, first: Term, path: list[Term], second: Term, index: Term) -> None:
        """Two cells at one index agree, unless a store between them writes there."""
        clause = [self.possible_equality(store.args[1], index) for store in path]
        for cell in first, second:
            if cell.op is not CONST and cell.args[1] is not index:
                clause.append(-self._context.known_equality(cell.args[1], index))
        self._conclude(first, path, second, clause)
        self.counts["read_over_writes"] += 1

    def note_read(self, read: Term) -> None:
        if read.args[1].is_value:
            self._tables[read.args[0]].append(read)

    def anticipate(self, read: Term, path: list[Term], cell: Term) -> None:
        """A read that keeps clashing is a table lookup. Cover the table, not a cell per check."""
        is_tabulated = cell.op is SELECT and cell.args[1].is_value
        if read.op is not SELECT or not (is_tabulated or cell.op is STORE):
            return
        key = read, cell.args[0] if is_tabulated else None
        self._clashes[key] += 1
        if self._clashes[key] != _CLASHES_BEFORE_UNROLLING:
            return
        if not is_tabulated:
            self._unroll(read)
        elif not read.args[1].is_value:
            for entry in self._tables[cell.args[0]][:]:
                self._context.poll()
                self.read_over_writes(read, path, entry, read.args[1])

    def _unroll(self, read: Term) -> None:
        """Say what a read gives at each store beneath it, in clauses of linear size."""
        (array, index), context = read.args, self._context
        missed: list[int] = []  # the negation of "no store so far writes there"
        while array.op is STORE:
            context.poll()
            array, written, element = array.args
            if hit := self.possible_equality(written, index):
                same = self.possible_equality(read, element)
                context.lemma([*missed, -hit, *([same] if same else [])])
                reached = context.new_literal()
                context.lemma([*missed, hit, reached])
                missed = [-reached]
        self.counts["unrolled_reads"] += 1

    def constants_agree(self, first: Term, path: list[Term], second: Term) -> bool:
        """Two constant arrays agree, if some index escapes every store between them.

        False if that depends on the size of a declared sort.
        """
        index_sort = first.sort.args[0]
        size = index_sort.cardinality
        if size is not None and size <= len(path):
            self._cover(first, size)
        elif path and size is None and not _surely_exceeds(index_sort, len(path)):
            return False
        else:
            self._conclude(first, path, second, [])
        self.counts["constants"] += 1
        return True

    def _cover(self, array: Term, size: int) -> None:
        """Name every index of a small sort, so that the cells at each are compared."""
        if array.sort not in self._covered:
            self._covered.add(array.sort)
            indices = [FreshConst(array.sort.args[0], "index") for _ in range(size)]
            self._context.add(Distinct(indices))
            for index in indices:
                self._context.introduce(SELECT(array, index))

    def is_covered(self, sort: Sort) -> bool:
        return sort in self._covered

    def _conclude(
        self, first: Term, path: list[Term], second: Term, clause: list[int | None]
    ) -> None:
        egraph, here = self._egraph, array_of(first)
        reasons: list[int] = []
        for store in path:
            near, far = store, store.args[0]
            if not egraph.are_equal(here, near):
                near, far = far, near
            if here is not near:
                reasons += egraph.explain(here, near)
            here = far
        reasons += egraph.explain(here, array_of(second))
        clause.append(self.possible_equality(element_of(first), element_of(second)))
        self._context.lemma([*filter(None, clause), *(-reason for reason in reasons)])
