"""A pass: a term that is given one of several numbers, case by case, lies between them.

The clauses `guard or term = number` say so only once a case is chosen. Stated outright, the bounds
let the simplex refute a whole range of choices at once.
"""

from collections import defaultdict

from tollens import Term
from tollens.plugin import AND, EQ, NOT, OR, Batch
from tollens_lra.signature import GE, LE
from tollens_lra.sorts import NumberSort

_MOST_CONDITIONS = 10  # their truth table is an int, with a bit for each assignment
_DEEPEST_GUARD = 8


def add_case_bounds(batch: Batch) -> None:
    cases: defaultdict[Term, list[tuple[list[Term], list[Term]]]] = defaultdict(list)
    for clause in batch.assertions:
        if clause.op is OR:
            values: dict[Term, list[Term]] = {}
            for part in clause.args:
                if part.op is EQ and part.args[1].is_value:
                    values.setdefault(part.args[0], []).append(part)
            if len(values) == 1:
                ((term, equations),) = values.items()
                own = set(equations)
                cases[term].append(([part for part in clause.args if part not in own], equations))
    for term, clauses in cases.items():
        batch.poll()
        if not isinstance(term.sort.constructor, NumberSort):
            continue
        clauses = [clause for clause in clauses if not clause[0]][:1] or clauses
        if _some_case_applies([escapes for escapes, _ in clauses]):
            numbers = [each.args[1].value for _, equations in clauses for each in equations]
            batch.assertions += [GE(term, min(numbers)), LE(term, max(numbers))]


def _some_case_applies(clauses: list[list[Term]]) -> bool:
    """Whether these clauses cannot all hold. False too if they are too large to tell."""
    if len(clauses) == 1:
        return not clauses[0]
    columns: dict[Term, int] = {}

    def truth_table(formula: Term, depth: int) -> int:
        if formula.op is NOT:
            return ~truth_table(formula.args[0], depth)
        if depth and (formula.op is AND or formula.op is OR):
            return junction(formula.op is AND, formula.args, depth - 1)
        if formula not in columns:
            if len(columns) == _MOST_CONDITIONS:
                raise OverflowError
            columns[formula] = _COLUMNS[len(columns)]
        return columns[formula]

    def junction(is_conjunction: bool, parts: "list[Term] | tuple[Term, ...]", depth: int) -> int:
        table = -1 if is_conjunction else 0
        for part in parts:
            if part not in known:
                known[part] = truth_table(part, depth)
            table = table & known[part] if is_conjunction else table | known[part]
        return table

    known: dict[Term, int] = {}
    escape = _EVERY_ASSIGNMENT
    try:
        for clause in clauses:
            escape &= junction(False, clause, _DEEPEST_GUARD)
    except OverflowError:
        return False
    return not escape


_EVERY_ASSIGNMENT = (1 << 2**_MOST_CONDITIONS) - 1
_COLUMNS = [_EVERY_ASSIGNMENT // (2**2**index + 1) for index in range(_MOST_CONDITIONS)]
