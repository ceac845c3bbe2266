"""The terms on which the truth of some formulas rests (de Moura and Bjorner, 2007).

Any model that gives these terms the same values satisfies the formulas. So other terms are not
matched, and other quantifiers need not hold.
"""

from collections.abc import Callable
from typing import Any

from tollens import BOOL, Term
from tollens.plugin import AND, ITE, NOT, OR
from tollens_quantifiers.formulas import BINDERS


class Relevancy:
    def __init__(self, value: Callable[[Term], Any]) -> None:
        self._value = value
        self.terms: list[Term] = []
        """Apart from `and`, `or` and `not`."""
        self._seen: set[Term] = set()

    def __contains__(self, term: Term) -> bool:
        return term in self._seen

    def add(self, formula: Term) -> None:
        """Justify a true formula. Its own value is never asked for: it may have no literal."""
        value, seen = self._value, self._seen
        stack: list[tuple[Term, bool | None]] = [(formula, True)]
        while stack:
            term, truth = stack.pop()
            if term in seen:
                continue
            seen.add(term)
            op, args = term.op, term.args
            if op is NOT:
                stack.append((args[0], None if truth is None else not truth))
            elif op is AND or op is OR:
                if truth is None:
                    truth = value(term)
                if truth == (op is AND):
                    stack += [(arg, truth) for arg in args]
                else:
                    stack.append((self._reason(args, truth), truth))
            else:
                self.terms.append(term)
                if op is ITE:
                    branch = args[1] if value(args[0]) else args[2]
                    stack += [(args[0], None), (branch, truth if term.sort is BOOL else None)]
                elif op not in BINDERS:
                    stack += [(arg, None) for arg in args]

    def _reason(self, args: tuple[Term, ...], truth: bool) -> Term:
        """An argument that decides a junction: one that costs nothing, or has no quantifier."""
        best = None
        for arg in args:
            if self._value(arg) == truth:
                if (arg.args[0] if arg.op is NOT else arg) in self._seen:
                    return arg
                if best is None or (best.has_variables and not arg.has_variables):
                    best = arg
        assert best is not None
        return best
