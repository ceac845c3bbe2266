"""A pass on numeric `ite` terms, which are otherwise unknowns that tell the simplex nothing.

- A table that is compared with a number becomes a Boolean formula.
- What two branches have in common comes out, if that leaves a table.
- An integer table in a sum gives up its offset and its common factor, which cuts can then use.
"""

from collections import Counter
from math import gcd

from tollens import BOOL, Term
from tollens.plugin import AND, EQ, ITE, OR, Batch, subterms
from tollens_lra.linear import is_linear, linear_form, linear_term, plain
from tollens_lra.signature import ADD, GE, LE, MUL, REAL, SUB
from tollens_lra.sorts import Number, NumberSort
from tollens_lra.tables import Tables

_LONGEST_COMMON_PART = 12
_GROWTH = 20  # new terms for each term of the input


def simplify_choices(batch: Batch) -> None:
    terms = subterms(batch.assertions)
    if not any(term.op is ITE and isinstance(term.sort.constructor, NumberSort) for term in terms):
        return
    tables = Tables(_GROWTH * len(terms), batch.poll)
    parents = Counter(arg for term in terms if term.sort is not BOOL for arg in term.args)
    new: dict[Term, Term] = {}
    changed = new.keys()
    for original in terms:
        term, op = original, original.op
        if not changed.isdisjoint(term.args):
            batch.poll()
            term = term.with_args([new.get(arg, arg) for arg in term.args])
        if op is ITE:
            if isinstance(term.sort.constructor, NumberSort) and tables.allowance > 0:
                tables.add(term, parents[original] == 1)
                term = _factored(term, tables)
        elif op is EQ or op is LE or op is GE:
            if term.args[1].is_value and tables.allowance > 0:
                term = _lifted(term, tables)
        elif (op is ADD or op is SUB or op is MUL) and any(map(tables.is_pure, term.args)):
            term = term.with_args([_scaled(arg, tables) for arg in term.args])
        if term is not original:
            new[original] = term
    batch.assertions = [new.get(each, each) for each in batch.assertions]


def _lifted(atom: Term, tables: Tables) -> Term:
    table, bound = atom.args
    if tables.count(table) < 2:
        return atom
    limit = plain(bound.value)
    if atom.op is EQ:
        hit = tables.reaches_value(table, bound)
    elif atom.op is LE:
        hit = tables.reaches(table, lambda number: number <= limit)
    else:
        hit = tables.reaches(table, lambda number: number >= limit)
    if (residue := tables.residue(table)) is None:
        return hit
    return OR(hit, AND(tables.reaches_residue(table), atom.op(residue, bound)))


def _factored(choice: Term, tables: Tables) -> Term:
    condition, *branches = choice.args
    if not any(map(is_linear, branches)):
        return choice
    first, second = forms = [linear_form(branch) for branch in branches]
    common = {unknown: each for unknown, each in first[0].items() if second[0].get(unknown) == each}
    if not 0 < len(common) <= _LONGEST_COMMON_PART:
        return choice
    rests = [[unknown for unknown in form if unknown not in common] for form, _ in forms]
    if not all(
        not rest or (len(rest) == 1 and _is_table(rest[0], choice, tables)) for rest in rests
    ):
        return choice

    def leftover(rest: list[Term], form: dict[Term, Number], constant: Number) -> Term:
        if not rest:
            return linear_term({}, constant, choice.sort)
        return tables.mapped(rest[0], lambda number: form[rest[0]] * number + constant)

    table = ITE(condition, leftover(rests[0], *first), leftover(rests[1], *second))
    tables.add(table)
    return ADD(linear_term(common, 0, choice.sort), _scaled(table, tables))


def _is_table(term: Term, like: Term, tables: Tables) -> bool:
    return term.sort is like.sort and tables.is_pure(term)


def _scaled(term: Term, tables: Tables) -> Term:
    if term.sort is REAL or not tables.is_pure(term) or tables.allowance <= 0:
        return term
    numbers = [int(number) for number in tables.numbers(term)]
    least = min(numbers)
    if (factor := gcd(*(number - least for number in numbers))) <= 1:
        return term
    steps = tables.mapped(term, lambda number: (number - least) // factor)
    return linear_term({steps: factor}, least, term.sort)
