"""Random problems: clauses over a few atoms, which are over a few constants, so that they clash.

Half of the problems are built round a hidden solution. They stay satisfiable however many
clauses they get, and so an unsound step anywhere shows as a wrong `unsat`.
"""

from collections.abc import Set
from itertools import islice
from random import Random
from typing import Any

from tollens import BOOL, Const, PluginError, Sort, SortError, Term, simplify
from tollens.plugin import DISTINCT, EQ, ITE, NOT, OR
from tollens_kit.brute_force import Table
from tollens_kit.grammar import Grammar, Rule
from tollens_kit.problem import Step

_SMALL_VALUES, _DERIVED_VALUES = 5, 4
_TRIES = 50


class Generator:
    def __init__(self, grammar: Grammar, theories: Set[str], random: Random) -> None:
        """Atoms are kept only if they need no more than `theories`: lra's `*` can need rcf."""
        self._grammar, self._theories, self.random = grammar, theories, random
        self._values: dict[Sort, list[Any]] = {
            sort: list(islice(sort.values(), _SMALL_VALUES)) for sort in grammar.sorts
        }
        self._literals = {
            sort: [
                term
                for each in values
                if (term := sort.constructor.convert(sort, each)) is not None
            ]
            for sort, values in self._values.items()
        }
        self._constants: dict[Sort, list[Term]] = {}
        self._derive_values()

    def _derive_values(self) -> None:
        """A sort's first values can be alike, as constant arrays are. Operators reach others."""
        table = self.restart()
        for sort, values in self._values.items():
            columns = [table.column(self.term(sort, 2)) for _ in range(_DERIVED_VALUES)]
            self._values[sort] = list(dict.fromkeys([*values, *map(self.random.choice, columns)]))

    def restart(self) -> Table:
        """Choose the constants of the next problem, and interpretations for them."""
        names = (f"{letter}{number or ''}" for number in range(99) for letter in "abcdeuvwxyz")
        most = 4 if len(self._grammar.sorts) <= 2 else 3
        self._constants = {
            sort: [
                Const(next(names), sort)
                for _ in range(1 if sort is BOOL else self.random.randint(2, most))
            ]
            for sort in self._grammar.sorts
        }
        constants = [each for group in self._constants.values() for each in group]
        return Table(constants, dict(self._values), Random(self.random.random()))

    def term(self, sort: Sort, depth: int) -> Term:
        random = self.random
        if sort in self._constants:
            if depth > 0 and random.random() < 0.06:
                return ITE(self._atom(depth - 1), self.term(sort, 0), self.term(sort, depth - 1))
            if depth <= 0 or not self._grammar.rules[sort] or random.random() < 0.35:
                literal = self._literals[sort] and random.random() < 0.25
                return random.choice(self._literals[sort] if literal else self._constants[sort])
        return self._application(sort, depth)

    def _application(self, sort: Sort, depth: int) -> Term:
        groups = list(self._grammar.rules[sort].values())
        if depth <= 0:
            ending = ([rule for rule in group if self._grammar.ends(rule)] for group in groups)
            groups = [group for group in ending if group] or groups
        for _ in range(_TRIES):
            rule = self._rule(self.random.choice(groups))
            try:
                args = [self.term(each, depth - 1) for each in rule.args]
                return rule.op(*args, indices=rule.indices)
            except SortError:  # the operator takes only some arguments or indices
                continue
        raise SortError(f"the suite cannot build a term of sort {sort}: give it other operators")

    def _rule(self, group: list[Rule]) -> Rule:
        return min(self.random.choices(group, k=2), key=lambda rule: abs(len(rule.args) - 2))

    def _atom(self, depth: int) -> Term:
        sorts = [sort for sort in self._grammar.sorts if sort is not BOOL] or [BOOL]
        if self._grammar.rules[BOOL] and self.random.random() < 0.55:
            return self._application(BOOL, depth + 1)
        sort = self.random.choice(sorts)
        op, count = (EQ, 2) if self.random.random() < 0.9 else (DISTINCT, 3)
        return op(*(self.term(sort, depth) for _ in range(count)))

    def atom(self) -> Term:
        for _ in range(_TRIES):
            atom = self._atom(self.random.choice([0, 1, 1, 2]))
            try:
                simple = simplify(atom)
            except PluginError:  # for the checks to report
                return atom
            if simple.theories <= self._theories and (simple.args or self.random.random() < 0.1):
                break
        return atom

    def problem(self, table: Table, incremental: bool, planted: bool) -> list[Step]:
        random = self.random
        atoms = [self.atom() for _ in range(random.randint(4, 10))]
        hidden = random.randrange(table.size)

        def literals(count: int, true: int) -> list[Term]:
            chosen = random.sample(atoms, count)
            signs = [random.random() < 0.6 for _ in chosen]
            for place in range(true if planted else 0):
                signs[place] = table.column(chosen[place])[hidden]
            return [atom if sign else NOT(atom) for atom, sign in zip(chosen, signs, strict=True)]

        steps = []
        for _ in range(random.randint(len(atoms), 3 * len(atoms))):
            choice = random.random() if incremental else 1
            if choice < 0.15:
                steps.append(Step("push"))
            elif choice < 0.3:
                steps += [Step("check"), Step("pop")]
            elif choice < 0.45:
                count = random.randint(0, 4)
                steps.append(Step("check", tuple(literals(count, random.choice([0, count])))))
            else:
                clause = literals(random.choice([1, 2, 2, 2, 3, 3]), 1)
                steps.append(Step("assert", (OR(*clause) if clause[1:] else clause[0],)))
        if incremental or random.random() < 0.6:
            return [*steps, Step("check")]
        kept = random.randrange(len(steps))  # the others are assumed, and so can be in a core
        return [*steps[:kept], Step("check", tuple(step.formulas[0] for step in steps[kept:]))]
