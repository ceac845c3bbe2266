"""Symmetry breaking (Deharbe, Fontaine, Merz and Woltzenlogel Paleo, 2011).

Finite-model problems say that each term is one of the constants c1 ... cn, and treat those alike.
Take the terms in some order. Renaming constants turns any model into one in which they come into
use in turn: a term is ck only if c(k-1) is the value of an earlier term, or is mentioned by this
or an earlier one. That is the least number heuristic of model finders, as clauses.
"""

from collections import Counter, defaultdict

from tollens import BOOL, Term, substitute
from tollens.plugin import AND, DISTINCT, EQ, NOT, OR, Batch, subterms

_MOST_DOMAINS = 4
_MOST_TERMS = 100
_MOST_CLAUSES = 2000
_WIDEST_FLAT_JUNCTION = 1000


def break_symmetries(batch: Batch) -> None:
    if not (batch.whole and batch.options["euf_symmetry"]):
        return
    if not (ranges := _ranges(batch.assertions)):
        return
    flat = _flattened(batch)
    widest = sorted(ranges, key=lambda domain: -len(domain) * len(ranges[domain]))
    for domain in widest[:_MOST_DOMAINS]:
        constants = sorted(domain, key=lambda constant: constant.id)
        if _is_symmetric(batch, flat, constants):
            clauses = _breaking_clauses(constants, ranges[domain], flat)
            if clauses:
                flat = batch.rewrite(AND(flat, *clauses))
                batch.assertions += clauses
                batch.specialise()
                batch.count("euf.symmetry_clauses", len(clauses))


def _ranges(assertions: list[Term]) -> dict[frozenset[Term], list[Term]]:
    """For each set of constants, the terms that an assertion says are among them."""
    ranges = defaultdict(list)
    for assertion in assertions:
        if assertion.op is not OR or assertion.args[0].op not in (OR, EQ):
            continue
        if not (cases := _equalities(assertion)):
            continue
        for term in set(cases[0].args).intersection(*(case.args for case in cases)):
            domain = frozenset(side for case in cases for side in case.args if side is not term)
            if term.sort.theory == "euf" and all(each.is_constant for each in domain):
                ranges[domain].append(term)
    return ranges


def _equalities(disjunction: Term) -> list[Term]:
    """Its cases, if they are all equalities."""
    cases: list[Term] = []
    pending = [disjunction]
    for _ in range(_WIDEST_FLAT_JUNCTION):
        if not pending:
            return cases
        if (case := pending.pop()).op is OR:
            pending += case.args
        elif case.op is EQ:
            cases.append(case)
        else:
            break
    return []


def _flattened(batch: Batch) -> Term:
    """The problem with nested `and` and `or` merged, since their grouping hides symmetry."""
    whole = AND(*batch.assertions)
    flat: dict[Term, Term] = {}
    for term in subterms([whole]):
        op = term.op
        if term.sort is not BOOL or not term.args or (op is EQ and term.args[0].sort is not BOOL):
            continue
        args = [flat.get(arg, arg) for arg in term.args]
        if op is AND or op is OR:
            args = [
                part
                for arg in args
                for part in (
                    arg.args if arg.op is op and len(arg.args) < _WIDEST_FLAT_JUNCTION else (arg,)
                )
            ]
        flat[term] = term.with_args(args)
    return batch.rewrite(flat[whole])


def _is_symmetric(batch: Batch, problem: Term, constants: list[Term]) -> bool:
    """A swap and a rotation generate every permutation; rewriting puts arguments in order."""
    swap = {constants[0]: constants[1], constants[1]: constants[0]}
    rotation = dict(zip(constants, [*constants[1:], constants[0]], strict=True))
    return all(batch.rewrite(substitute(problem, each)) is problem for each in (swap, rotation))


def _breaking_clauses(constants: list[Term], terms: list[Term], problem: Term) -> list[Term]:
    uses = Counter(arg for term in subterms([problem]) for arg in term.args)
    numbers = {constant: number for number, constant in enumerate(constants)}
    highest = {term: max(numbers.get(part, -1) for part in subterms([term])) for term in terms}
    order = sorted(highest, key=lambda term: (highest[term], -uses[term], term.id))
    are_distinct = _are_distinct(problem, *constants[:2])
    clauses, reach = [], -1
    for place, term in enumerate(order[: min(_MOST_TERMS, _MOST_CLAUSES // len(constants))]):
        reach = max(reach, highest[term]) + 1  # the last constant that can be in use by now
        if reach + 1 < len(constants):
            clauses.append(OR(*(EQ(term, each) for each in constants[: reach + 1])))
        for number in range(highest[term] + 2, min(reach + 1, len(constants))):
            earlier = (EQ(other, constants[number - 1]) for other in order[:place])
            if are_distinct:  # then this says the same, and propagates sooner
                clauses.append(OR(NOT(EQ(term, constants[number])), *earlier))
            else:
                clauses.append(OR(*(EQ(term, lower) for lower in constants[:number]), *earlier))
    return clauses


def _are_distinct(problem: Term, first: Term, second: Term) -> bool:
    """Whether an assertion says so of these two; by symmetry it then holds of every pair."""
    for part in problem.args if problem.op is AND else [problem]:
        atom = part.args[0] if part.op is NOT else part
        if atom.op is (EQ if part.op is NOT else DISTINCT) and {first, second} <= set(atom.args):
            return True
    return False
