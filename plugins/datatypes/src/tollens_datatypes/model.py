"""A different value for each class.

A class with a constructor term takes its value from its fields. Any other has an infinite sort
and is never looked into, so it can take a value that is no part of any value given so far. What
is then built on it is new as well.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

from tollens import Sort, Term
from tollens.plugin import ModelBuilder
from tollens_datatypes.families import shapes_within
from tollens_datatypes.values import DatatypeValue


class Valuation:
    def __init__(
        self,
        terms: Iterable[Term],
        constructors: Mapping[Term, Term],
        find: Callable[[Term], Term],
        model: ModelBuilder,
    ) -> None:
        self._constructors, self._find, self._model = constructors, find, model
        self._classes: defaultdict[Sort, dict[Term, None]] = defaultdict(dict)
        for term in terms:
            self._classes[term.sort][find(term)] = None
        self._values: dict[Term, DatatypeValue] = {}
        self._taken: set[DatatypeValue] = set()

    def value(self, root: Term) -> DatatypeValue:
        if root not in self._values:
            # Sorts that can hold one another go together. Their other fields never lead back.
            self._assign([s for s in shapes_within(root.sort) if root.sort in shapes_within(s)])
        return self._values[root]

    def _assign(self, sorts: list[Sort]) -> None:
        classes = [root for sort in sorts for root in self._classes[sort]]
        holders: defaultdict[Term, list[Term]] = defaultdict(list)
        missing: dict[Term, int] = {}
        for root in classes:
            if root in self._constructors:
                fields = [arg for arg in self._constructors[root].args if arg.sort in sorts]
                missing[root] = len(fields)
                for field in fields:
                    holders[self._find(field)].append(root)
        ready = [root for root, count in missing.items() if not count]
        free = [root for root in reversed(classes) if root not in missing]
        candidates = {sort: sort.values() for sort in sorts}
        while ready or free:
            if ready:
                term = self._constructors[root := ready.pop()]
                value = DatatypeValue(term.sort, term.op.name, *map(self._model.value, term.args))
            else:
                root = free.pop()
                value = next(each for each in candidates[root.sort] if each not in self._taken)
            self._values[root] = value
            self._take(value, sorts)
            for holder in holders[root]:
                missing[holder] -= 1
                if not missing[holder]:
                    ready.append(holder)

    def _take(self, whole: DatatypeValue, sorts: list[Sort]) -> None:
        stack: list[object] = [whole]
        while stack:
            part = stack.pop()
            if isinstance(part, DatatypeValue) and part.sort in sorts and part not in self._taken:
                self._taken.add(part)
                stack += part.fields
