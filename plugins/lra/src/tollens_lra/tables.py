"""Tables: `ite` terms with numbers at their leaves.

Which leaf is reached is a question about the conditions alone, so comparing a table with a number
needs no arithmetic (Kim, Somenzi and Jin, 2009). A set of numbers is a mask, with a bit for each.
"""

from collections.abc import Callable, Iterator

from tollens import Term
from tollens.plugin import AND, FALSE, ITE, NOT, OR, TRUE
from tollens_lra.linear import linear_term, plain
from tollens_lra.sorts import Number

_MOST_NUMBERS = 4096


class Tables:
    def __init__(self, allowance: int, poll: Callable[[], None]) -> None:
        self.allowance = allowance
        """How many more terms may be made. What is under way is finished."""
        self._poll = poll
        self._numbers: list[Number] = []
        self._masks: dict[Term, int] = {}  # the numbers at the leaves
        self._residues: dict[Term, Term | None] = {}  # what is left without those leaves
        self._private: set[Term] = set()
        self._exits: dict[Term, list[tuple[int, Term, Term]]] = {}
        self._hits: dict[int, dict[Term, Term]] = {}

    def add(self, choice: Term, is_private: bool = False) -> None:
        """Note an `ite`, after any in its branches. A private one has just one parent."""
        if choice in self._masks:
            self._private.discard(choice)
            return
        if is_private:
            self._private.add(choice)
        condition, then, otherwise = choice.args
        if mask := self._mask(then) | self._mask(otherwise):
            self._masks[choice] = mask
            first, second = self.residue(then), self.residue(otherwise)
            if first is None or second is None or first is second:
                self._residues[choice] = second if first is None else first
            else:
                self._residues[choice] = ITE(condition, first, second)

    def _mask(self, term: Term) -> int:
        if term.is_value and term not in self._masks and len(self._numbers) < _MOST_NUMBERS:
            self._masks[term], self._residues[term] = 1 << len(self._numbers), None
            self._numbers.append(plain(term.value))
        return self._masks.get(term, 0)

    def residue(self, term: Term) -> Term | None:
        """A term that equals this one whenever no number is reached; None if one always is."""
        return self._residues.get(term, term)

    def is_pure(self, term: Term) -> bool:
        return term.op is ITE and self.residue(term) is None

    def _leaves(self, term: Term) -> Iterator[tuple[int, Number]]:
        mask = self._masks.get(term, 0)
        while mask:
            bit = mask & -mask
            mask ^= bit
            yield bit, self._numbers[bit.bit_length() - 1]

    def numbers(self, term: Term) -> list[Number]:
        return [number for _, number in self._leaves(term)]

    def count(self, term: Term) -> int:
        return self._masks.get(term, 0).bit_count()

    def reaches(self, table: Term, wanted: Callable[[Number], bool]) -> Term:
        """The formula that says that the leaf is a number, and one of those wanted."""
        return self._hit(table, sum(bit for bit, number in self._leaves(table) if wanted(number)))

    def reaches_value(self, table: Term, value: Term) -> Term:
        return self._hit(table, self._masks.get(value, 0))

    def reaches_residue(self, table: Term) -> Term:
        return NOT(self._hit(table, -1))

    def _hit(self, table: Term, wanted: int) -> Term:
        masks, residues, done = self._masks, self._residues, self._hits.setdefault(wanted, {})
        if not masks.get(table, 0) & wanted:
            return FALSE
        self._poll()
        stack = [table]
        while stack:
            term = stack[-1]
            if term in done:
                stack.pop()
            elif masks[term] & wanted == masks[term] and residues[term] is None:
                done[stack.pop()] = TRUE
            else:
                exits = [each for each in self._exits_of(term) if each[0] & wanted]
                if waiting := [leaf for _, leaf, _ in exits if leaf not in done]:
                    stack += waiting
                    continue
                ways = [
                    path if done[leaf] is TRUE else AND(path, done[leaf]) for _, leaf, path in exits
                ]
                done[stack.pop()] = OR(*ways) if len(ways) > 1 else ways[0]
                self.allowance -= len(ways)
        return done[table]

    def _exits_of(self, table: Term) -> list[tuple[int, Term, Term]]:
        """The numbers and shared tables beneath a table, each with its mask and its condition.

        The conditions serve every comparison, so the private part of a table is encoded once.
        """
        if table not in self._exits:
            paths: dict[Term, list[Term]] = {}
            stack = [(table, TRUE)]
            while stack:
                term, path = stack.pop()
                condition, then, otherwise = term.args
                for branch, step in (then, condition), (otherwise, NOT(condition)):
                    if branch in self._masks:
                        longer = step if path is TRUE else AND(path, step)
                        if branch in self._private:
                            stack.append((branch, longer))
                        else:
                            paths.setdefault(branch, []).append(longer)
            self._exits[table] = [(self._masks[leaf], leaf, OR(*paths[leaf])) for leaf in paths]
        return self._exits[table]

    def mapped(self, table: Term, function: Callable[[Number], Number]) -> Term:
        """A pure table with a function applied to each leaf."""
        done: dict[Term, Term] = {}
        stack = [table]
        self._poll()
        while stack:
            term = stack[-1]
            if term.is_value:
                done[stack.pop()] = linear_term({}, function(plain(term.value)), term.sort)
            elif waiting := [branch for branch in term.args[1:] if branch not in done]:
                stack.append(waiting[0])
            else:
                done[stack.pop()] = ITE(term.args[0], done[term.args[1]], done[term.args[2]])
                self.add(done[term])
        self.allowance -= len(done)
        return done[table]
