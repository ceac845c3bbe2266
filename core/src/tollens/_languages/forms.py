"""The core's special forms, apart from `let`: annotations and quantifiers."""

from __future__ import annotations

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from tollens._terms.binders import EXISTS, FORALL, PATTERN, bind
from tollens._terms.boolean import BOOL
from tollens._terms.operator import Operator, Variable
from tollens._terms.signature import Form
from tollens._terms.term import Term
from tollens._terms.walk import subterms

if TYPE_CHECKING:
    from tollens._languages.reader import Reader


class Annotation(NamedTuple):
    term: Term
    names: list[str]
    patterns: list[Term]


def _annotated(reader: Reader) -> Generator[None, Term, Term]:
    note = Annotation((yield), [], [])
    while True:
        keyword, offset = reader.keyword(), reader.offset
        if keyword == ":named":
            note.names.append(reader.symbol())
            if _has_free_variable(note.term):
                raise reader.error("a named term must not use a bound variable", offset)
            reader._symbols.declare(note.names[-1], note.term, named=True)
        elif keyword == ":pattern":
            reader.open()
            parts = []
            while not reader.closes():
                parts.append((yield))
            note.patterns.append(PATTERN(*parts))
        elif reader.next_kind not in ("keyword", ")"):
            reader.skip()
        if reader.next_kind == ")":
            reader._annotations.append(note)
            return note.term


def _has_free_variable(term: Term) -> bool:
    parts = subterms([term]) if term.has_variables else []
    binders = [part for part in parts if part.op in (FORALL, EXISTS)]
    bound = {variable for each in binders for variable in each.args[: each.indices[0]]}
    return any(part.has_variables and not part.args and part not in bound for part in parts)


def sorted_variables(reader: Reader) -> dict[str, Term]:
    """Read `((name Sort) ...)`, and make a new variable for each name."""
    variables: dict[str, Term] = {}
    reader.open("a list of variables, such as ((x Bool))")
    while not reader.closes():
        reader.open("a variable and its sort, such as (x Bool)")
        offset, name = reader.offset, reader.symbol()
        if name in variables:
            raise reader.error(f"the variable {name} is bound twice", offset)
        variables[name] = Variable(name, reader.sort())
        reader.close()
    return variables


def _quantified(op: Operator, reader: Reader) -> Generator[None, Term, Term]:
    offset = reader.offset
    if not (variables := sorted_variables(reader)):
        raise reader.error(f"{op.name} needs at least one variable", offset)
    mark, offset, known = (
        reader.bind(variables, variables.values()),
        reader.offset,
        len(reader._annotations),
    )
    body = yield
    reader.unbind(mark)
    if body.sort is not BOOL:
        raise reader.error(f"the body of {op.name} has sort {body.sort}, not Bool", offset)
    notes = [note for note in reader._annotations[known:] if note.term is body]
    return bind(op, list(variables.values()), body, [p for note in notes for p in note.patterns])


FORMS: dict[str, Form] = {
    "!": _annotated,
    "forall": partial(_quantified, FORALL),
    "exists": partial(_quantified, EXISTS),
}
