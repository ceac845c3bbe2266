"""The relevant ground terms at one final check, indexed for matching.

Terms with the same key are equal in the candidate model. A key is a term's class in the e-graph,
or its value where that is a plain number or the like: the e-graph does not hear of every equality
that arithmetic knows.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from tollens import Sort, Term
from tollens.plugin import (
    AND,
    DISTINCT,
    EQ,
    ITE,
    NOT,
    OR,
    UNSPECIFIED,
    ModelBuilder,
    Operator,
    subterms,
)
from tollens_euf import EGraph


class Row(NamedTuple):
    """An application, which stands for all that are congruent to it."""

    term: Term
    key: Hashable
    arg_keys: tuple[Hashable, ...]


Head = tuple[Operator, tuple[Any, ...], tuple[Sort, ...]]


class Heads(dict[Term, Head]):
    """What applications of one function, at one rank, have in common."""

    def __missing__(self, term: Term) -> Head:
        head = self[term] = term.op, term.indices, (term.sort, *[arg.sort for arg in term.args])
        return head


class Ground:
    def __init__(
        self,
        terms: Sequence[Term],
        model: ModelBuilder,
        egraph: EGraph,
        heads: Heads,
        poll: Callable[[], None],
    ) -> None:
        """Of congruent terms, the first is kept."""
        self._model, self._egraph, self._heads = model, egraph, heads
        self.poll = poll
        self._keys: dict[Term, Hashable] = {}
        self._applications: defaultdict[Head, list[Term]] = defaultdict(list)
        self._tables: dict[Head, dict[tuple[Hashable, ...], Row]] = {}
        self._indices: dict[tuple[Head, int], defaultdict[Hashable, list[Row]]] = {}
        for term in terms:
            if term.args and term.op.theory:
                self._applications[heads[term]].append(term)

    def table(self, head: Head) -> dict[tuple[Hashable, ...], Row]:
        if (table := self._tables.get(head)) is None:
            table = self._tables[head] = {}
            for term in self._applications[head]:
                if (arg_keys := tuple(map(self.key, term.args))) not in table:
                    table[arg_keys] = Row(term, self.key(term), arg_keys)
        return table

    def rows(self, head: Head, place: int, key: Hashable) -> Sequence[Row]:
        """Those with this key as an argument, or, where the place is -1, as their result."""
        if (index := self._indices.get((head, place))) is None:
            index = self._indices[head, place] = defaultdict(list)
            for row in self.table(head).values():
                index[row.key if place < 0 else row.arg_keys[place]].append(row)
        return index.get(key, ())

    def key(self, term: Term) -> Hashable:
        """A ground term's key, or None if the term is new and equal to nothing known."""
        if term not in self._keys:
            if term in self._model or term.is_value:
                self._keys[term] = self._own_key(term)
            elif term.has_variables:
                return None
            else:
                for part in subterms([term]):
                    if part in self._model or part.is_value:
                        self.key(part)
                    elif part not in self._keys:
                        self._keys[part] = self.apply(part, [self._keys[a] for a in part.args])
        return self._keys[term]

    def _own_key(self, term: Term) -> Hashable:
        if term.sort.constructor.folds:
            value: Hashable = term.value if term.is_value else self._model.value(term)
            return value
        return (self._egraph.find(term) if term in self._egraph else term).id

    def evaluate(self, steps: Sequence[Term], bound: Mapping[Term, Hashable]) -> Hashable:
        """The key of the last of these terms, given the variables'. Arguments come first."""
        self.poll()
        keys = dict(bound)
        for term in steps:
            if not term.has_variables:
                keys[term] = self.key(term)
            elif term.args:
                keys[term] = self.apply(term, [keys.get(arg) for arg in term.args])
        return keys.get(steps[-1])

    def apply(self, term: Term, args: list[Hashable]) -> Hashable:
        """The key of a term whose arguments have these. None stands for an unknown one."""
        op = term.op
        if op is AND or op is OR:
            return (op is OR) if (op is OR) in args else None if None in args else op is AND
        if op is ITE:
            return None if args[0] is None else args[1] if args[0] else args[2]
        if None in args or not args:
            return None
        if op is NOT:
            return not args[0]
        if op is EQ:
            return args[0] == args[1]
        if op is DISTINCT:
            return len(set(args)) == len(args)
        head = self._heads[term]
        if op.evaluate is not None and all(sort.constructor.folds for sort in head[2]):
            value: Hashable = op.evaluate(term, *args)
            return None if value is UNSPECIFIED else value
        row = self.table(head).get(tuple(args))
        return None if row is None else row.key
