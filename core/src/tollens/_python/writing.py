"""SMT-LIB text out: formulas with the declarations that they need."""

import re
from collections.abc import Iterable
from itertools import count

from tollens._errors import SortError
from tollens._terms import boolean
from tollens._terms.declarations import declarations
from tollens._terms.function import Function, is_declared
from tollens._terms.operator import Const, Operator
from tollens._terms.term import Term
from tollens._terms.walk import subterms


def to_smtlib(formulas: Term | Iterable[Term]) -> str:
    """A script that declares what the formulas use, asserts them, and checks.

    An unknown gets another name where its own is taken, or is not allowed in SMT-LIB.
    """
    given = [formulas] if isinstance(formulas, Term) else list(formulas)
    for each in given:
        if not (isinstance(each, Term) and each.sort is boolean.BOOL):
            raise SortError(f"to_smtlib takes formulas, of sort Bool, not {each!r}")
    given = _with_good_names(given)
    asserted = [f"(assert {formula})" for formula in given]
    return "\n".join(["(set-logic ALL)", *declarations(given), *asserted, "(check-sat)", ""])


def _with_good_names(formulas: list[Term]) -> list[Term]:
    parts = subterms(formulas)
    unknowns: dict[Term | Operator, None] = {}
    taken = {op.name for op in boolean.SIGNATURE.operators}
    for sort in {part.sort for part in parts}:  # a datatype's constructors, used or not
        taken.update(re.findall(r"[^\s()|]+", " ".join(sort.constructor.declarations())))
    for part in parts:
        if part.is_constant or is_declared(part.op):
            unknowns[part if part.is_constant else part.op] = None
        elif not part.is_value:
            taken.add(str(part.name))
    wanted = {str(unknown.name) for unknown in unknowns}
    names: dict[Term | Operator, str] = {}
    for unknown in unknowns:
        name = str(unknown.name)
        stem = name.lstrip("@.").replace("|", "_").replace("\\", "_")
        if name != stem or name in taken:
            candidates = (f"{stem}!{number}" if number else stem for number in count())
            name = next(each for each in candidates if each not in taken and each not in wanted)
            names[unknown] = name
        taken.add(name)
    if not names:
        return formulas
    new: dict[Term, Term] = {}
    for part in parts:
        args = [new[arg] for arg in part.args]
        if part in names:
            new[part] = Const(names[part], part.sort)
        elif part.op in names:
            new[part] = Function(names[part.op], *(arg.sort for arg in args), part.sort)(*args)
        else:
            new[part] = part.with_args(args)
    return [new[formula] for formula in formulas]
