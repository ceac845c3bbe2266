"""The well-sorted ways to build a term, found by trying each operator's type rule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from tollens import BOOL, Sort, SortError
from tollens.plugin import Operator, SortConstructor

_MOST_ARGUMENTS = 3
_INDICES = range(4)


class Rule(NamedTuple):
    op: Operator
    args: tuple[Sort, ...]
    indices: tuple[Any, ...]


def instances(constructor: SortConstructor, arguments: Sequence[Sort]) -> list[Sort]:
    """A few small sorts of a family."""
    sorts = []
    for argument, index in product(arguments, (3, 2, 1)):
        try:
            args, indices = [argument] * constructor.arity, (index,) * constructor.indices
            sorts.append(constructor(*args, indices=indices))
        except SortError:
            continue
    return list(dict.fromkeys(sorts))


class Grammar:
    """`sorts` have constants and equalities. Terms of `inner` sorts come from operators alone."""

    def __init__(
        self, sorts: Iterable[Sort], inner: Iterable[Sort], operators: Iterable[Operator]
    ) -> None:
        self.sorts = list(dict.fromkeys([*sorts, BOOL]))
        known = list(dict.fromkeys([*self.sorts, *inner]))
        found = [pair for op in dict.fromkeys(operators) for pair in _uses(op, known)]
        found = [(result, rule) for result, rule in found if result in known]
        reached = {*self.sorts, *(result for result, rule in found if self.ends(rule))}
        self.rules: dict[Sort, dict[Operator, list[Rule]]] = defaultdict(dict)
        """By result sort and operator."""
        for result, rule in found:
            if reached.issuperset(rule.args):
                self.rules[result].setdefault(rule.op, []).append(rule)

    def ends(self, rule: Rule) -> bool:
        """Whether constants will do for all its arguments."""
        return all(sort in self.sorts for sort in rule.args)


def _uses(op: Operator, sorts: list[Sort]) -> Iterator[tuple[Sort, Rule]]:
    choices: list[Sequence[Any]] = [_INDICES] * op.indices
    for indices in product(*choices, *[sorts] * op.qualified):
        if isinstance(op.rank, tuple):
            yield op.rank[-1], Rule(op, op.rank[:-1], indices)
            continue
        for count in range(_MOST_ARGUMENTS + 1):
            for args in product(sorts, repeat=count):
                try:
                    result = op.rank(args, indices)
                except SortError:
                    continue
                if result is not None:
                    yield result, Rule(op, args, indices)
