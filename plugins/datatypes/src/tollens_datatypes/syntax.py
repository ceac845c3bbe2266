"""The SMT-LIB commands that declare datatypes, and the `match` form."""

from collections.abc import Generator
from functools import partial

from tollens import Sort, Term
from tollens.plugin import ITE, Interpreter, Operator, Reader, sort_parameter
from tollens_datatypes.families import IS, Family, Variant, family_of
from tollens_datatypes.wellformed import check_group


def declare_datatype(script: Interpreter) -> None:
    reader = script.reader
    name = reader.symbol()
    parameters = _parameters(reader)
    family = Family(name, len(parameters))
    reader.declare_sort(name, family)
    _define(reader, family, parameters)
    reader.close()
    check_group([family])


def declare_datatypes(script: Interpreter) -> None:
    reader, group = script.reader, []
    reader.open("a list of sorts, such as ((List 1))")
    while not reader.closes():
        reader.open("a sort's name and arity, such as (List 1)")
        group.append(Family(reader.symbol(), reader.numeral()))
        reader.declare_sort(group[-1].name, group[-1])
        reader.close()
    if not group:
        raise reader.error("no sorts were named: write (declare-datatypes ((Name 0)) (...))")
    reader.open("a list with the constructors of each datatype")
    for family in group:
        offset, parameters = reader.offset, _parameters(reader)
        if len(parameters) != family.arity:
            cause = f"{family.name} has arity {family.arity}, but {len(parameters)} parameters"
            raise reader.error(cause, offset)
        _define(reader, family, parameters)
    reader.close()
    reader.close()
    check_group(group)


def _parameters(reader: Reader) -> dict[str, Sort]:
    """Read up to the first constructor, past `(par (X ...)` if that is there."""
    parameters: dict[str, Sort] = {}
    reader.open("a list of constructors, such as ((red) (green))")
    if reader.next_kind == "symbol":
        offset = reader.offset
        if reader.symbol() != "par":
            raise reader.error("a constructor needs brackets, as in ((red) (green))", offset)
        reader.open("a list of sort parameters, such as (X)")
        while not (parameters and reader.closes()):
            offset, name = reader.offset, reader.symbol()
            if name in parameters:
                raise reader.error(f"the parameter {name} is listed twice", offset)
            parameters[name] = sort_parameter(name)
        reader.open("a list of constructors")
    return parameters


def _define(reader: Reader, family: Family, parameters: dict[str, Sort]) -> None:
    declaration: dict[str, dict[str, Sort]] = {}
    while not reader.closes():
        reader.open("a constructor, such as (nil) or (cons (head Int) (tail List))")
        offset, name = reader.offset, reader.symbol()
        if name in declaration:
            raise reader.error(f"the constructor {name} is listed twice", offset)
        fields = declaration[name] = {}
        while not reader.closes():
            reader.open("a selector and its sort, such as (head Int)")
            offset, selector = reader.offset, reader.symbol()
            if selector in fields:
                raise reader.error(f"the selector {selector} is listed twice", offset)
            fields[selector] = reader.sort(parameters)
            reader.close()
    if parameters:
        reader.close()
    family.define(list(parameters.values()), declaration)
    for variant in family.variants.values():
        for op in variant.constructor, *variant.selectors:
            reader.declare(op.name, op)
        # The older spelling of a tester is built in, so that a script's own name can hide it.
        tester = _older_tester(variant.name)
        reader.declare(tester.name, tester, built_in=True)


def _older_tester(name: str) -> Operator:
    rank = IS.rank
    assert not isinstance(rank, tuple)
    return Operator(
        f"is-{name}",
        lambda sorts, indices: rank(sorts, (name,)),
        theory="datatypes",
        expand=partial(IS, indices=(name,)),
    )


def match(reader: Reader) -> Generator[None, Term, Term]:
    """Read `subject ((pattern term) ...)` as a chain of `ite`."""
    subject = yield
    family = family_of(subject.sort)
    start, uncovered = reader.offset, dict.fromkeys(family.variants)
    cases: list[tuple[Variant | None, Term]] = []
    reader.open("a list of cases, such as ((nil 0) ((cons h t) h))")
    while not reader.closes():
        reader.open("a pattern and a term, such as (nil 0)")
        variant, names = _pattern(reader, family, subject)
        mark = reader.bind(names, names.values())
        result = yield
        reader.unbind(mark)
        reader.close()
        if uncovered:
            cases.append((variant, result))
        if variant is None:
            uncovered.clear()
        else:
            uncovered.pop(variant.name, None)
    if uncovered:
        raise reader.error(f"this match has no case for {', '.join(uncovered)}", start)
    result = cases.pop()[1]
    for variant, then in reversed(cases):
        assert variant is not None
        result = ITE(IS(subject, indices=(variant.name,)), then, result)
    return result


def _pattern(
    reader: Reader, family: Family, subject: Term
) -> tuple[Variant | None, dict[str, Term]]:
    """The constructor, or None for a variable; and what the pattern's names stand for."""
    offset, names = reader.offset, []
    if reader.next_kind == "(":
        reader.open()
        variant = family.variant(reader.symbol())
        while not reader.closes():
            names.append(reader.symbol())
    elif (name := reader.symbol()) in family.variants and not family.variants[name].fields:
        variant = family.variants[name]
    else:
        return None, {name: subject}
    if len(names) != len(variant.fields):
        cause = f"{variant.name} has {len(variant.fields)} fields, not {len(names)}"
        raise reader.error(cause, offset)
    if any(name != "_" and names.count(name) > 1 for name in names):
        raise reader.error("this pattern binds one name twice", offset)
    return variant, {name: op(subject) for name, op in zip(names, variant.selectors, strict=True)}
