"""Which atoms a model must respect: those that make the assertions true, and no others.

The search gives every atom a value, and a needless one can make a problem far harder. Leaving it
out is sound only where no other theory can depend on it.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import combinations

from tollens import BOOL, Term
from tollens.plugin import AND, DISTINCT, EXISTS, FORALL, ITE, OR, Context
from tollens_lra import DIVIDE


def relevant_literals(
    context: Context,
    roots: Iterable[Term],
    consequences: Mapping[int | Term, list[Term]],
) -> list[tuple[Term, int]]:
    """Atoms, quantifiers and Boolean constants, each with the one of its literals that is true.

    `consequences` has more terms to follow, for a true literal or for a number.
    """
    found, divisions, seen, stack = [], list[Term](), set[Term](), list(roots)

    def equality(left: Term, right: Term) -> bool | None:
        literal = context.equality(left, right)
        if (term := context.term(literal)) is not None:
            stack.append(term)
        return context.truth(literal)

    def follow(term: Term) -> None:
        op, args = term.op, term.args
        if op is ITE:
            branch = args[1] if context.truth(context.literal(args[0])) else args[2]
            stack.extend((args[0], branch))
            if term.sort is not BOOL:
                equality(term, branch)
        elif term.sort is not BOOL:
            stack.extend(args)
            if op is not DIVIDE:
                stack.extend(consequences.get(term, ()))
            else:
                divisions.append(term)
        elif op is AND or op is OR:
            if enough := [a for a in args if context.truth(context.literal(a)) == (op is OR)]:
                stack.append(min(enough, key=lambda arg: (arg not in seen, "rcf" in arg.theories)))
            else:
                stack.extend(args)
        elif op is not FORALL and op is not EXISTS and args and args[0].sort is BOOL:
            stack.extend(args)
        elif op is DISTINCT:
            for left, right in combinations(args, 2):
                if not (left.is_value and right.is_value):
                    equality(left, right)
        elif not term.is_value:
            literal = context.literal(term)
            literal = literal if context.truth(literal) else -literal
            found.append((term, literal))
            stack.extend(consequences.get(literal, ()) if op in (FORALL, EXISTS) else args)

    def drain() -> None:
        while stack:
            if (term := stack.pop()) not in seen:
                seen.add(term)
                follow(term)
        context.poll()

    drain()
    for first, second in combinations(divisions, 2):
        dividends = first.args[0], second.args[0]
        if not all(each.is_value for each in dividends) and equality(*dividends):
            equality(first, second)
        drain()
    return found
