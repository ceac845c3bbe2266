"""Taking formulas with variables apart."""

from collections.abc import Collection, Iterable

from tollens import Sort, Term
from tollens.plugin import AND, EXISTS, FORALL, NOT, OR, Operator, subterms

BINDERS = frozenset([FORALL, EXISTS])
NO_VARIABLES: frozenset[Term] = frozenset()


def is_number(sort: Sort) -> bool:
    """If so, tollens-lra is installed."""
    return sort.theory == "lia" or sort.theory == "lra"


def negation(formula: Term) -> Term:
    return formula.args[0] if formula.op is NOT else NOT(formula)


def disjuncts(formula: Term) -> list[Term]:
    return _flattened(formula, OR, AND)


def conjuncts(formula: Term) -> list[Term]:
    return _flattened(formula, AND, OR)


def _flattened(root: Term, op: Operator, dual: Operator) -> list[Term]:
    found, stack, seen = [], [root], set()
    while stack:
        if (formula := stack.pop()) in seen:
            continue
        seen.add(formula)
        if formula.op is op:
            stack += reversed(formula.args)
        elif formula.op is NOT and formula.args[0].op is dual:
            stack += map(negation, reversed(formula.args[0].args))
        else:
            found.append(formula)
    return found


def occurrences(roots: Iterable[Term], variables: Collection[Term]) -> dict[Term, frozenset[Term]]:
    """For each subterm, arguments first, which of these variables it has. None is bound again."""
    found: dict[Term, frozenset[Term]] = {}
    wanted = set(variables)
    for term in subterms(roots):
        if term in wanted:
            found[term] = frozenset([term])
        else:
            found[term] = NO_VARIABLES.union(*[found[arg] for arg in term.args])
    return found


def outer_subterms(root: Term) -> list[Term]:
    """Its subterms, arguments first, without entering a quantifier."""
    binders = [term for term in subterms([root]) if term.op in BINDERS]
    return binders + subterms([root], set(binders))


def callers_in(root: Term, functions: Collection[Operator]) -> dict[Term, None]:
    """The subterms, arguments first, that are or hold an application of these functions."""
    found: dict[Term, None] = {}
    for term in subterms([root]):
        if term.op in functions or not found.keys().isdisjoint(term.args):
            found[term] = None
    return found
