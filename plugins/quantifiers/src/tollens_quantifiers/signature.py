"""Recursive definitions, in SMT-LIB and in Python, and quantifiers with patterns."""

from collections.abc import Iterable, Sequence

from tollens import BOOL, Const, Function, SortError, Term, substitute
from tollens.plugin import (
    EQ,
    EXISTS,
    FORALL,
    PATTERN,
    Interpreter,
    Operator,
    Reader,
    Variable,
    bind,
    is_declared,
    sorted_variables,
)

DEFINES = Operator(
    "=",
    lambda sorts, indices: BOOL if len(sorts) == 2 and sorts[0] is sorts[1] else None,
    theory="quantifiers",
)
"""The equation of a definition, as a quantifier's body. Rewriting leaves its two sides apart."""


def _definition(call: Term, body: Term) -> Term:
    return bind(FORALL, call.args, DEFINES(call, body), ()) if call.args else EQ(call, body)


def define_fun_rec(script: Interpreter) -> None:
    call, parameters = _declare(script.reader)
    definition = _define(script.reader, call, parameters)
    script.reader.close()
    script.solver.add(definition)


def define_funs_rec(script: Interpreter) -> None:
    reader, heads = script.reader, list[tuple[Term, dict[str, Term]]]()
    reader.open("a list of functions, such as ((f ((x Bool)) Bool))")
    while not (heads and reader.closes()):
        reader.open("a function, such as (f ((x Bool)) Bool)")
        heads.append(_declare(reader))
        reader.close()
    reader.open("a list with the body of each function")
    definitions = [_define(reader, *head) for head in heads]
    reader.close()
    reader.close()
    script.solver.add(*definitions)


def _declare(reader: Reader) -> tuple[Term, dict[str, Term]]:
    name, parameters, sort = reader.symbol(), sorted_variables(reader), reader.sort()
    if not parameters:
        reader.symbols.declare(name, constant := Const(name, sort))
        return constant, parameters
    function = Function(name, *(each.sort for each in parameters.values()), sort)
    reader.symbols.declare(name, function)
    return function(*parameters.values()), parameters


def _define(reader: Reader, call: Term, parameters: dict[str, Term]) -> Term:
    mark = reader.bind(parameters, parameters.values())
    body = reader.term(call.sort)
    reader.unbind(mark)
    return _definition(call, body)


def _variables(constants: Term | Iterable[Term]) -> dict[Term, Term]:
    bound = [constants] if isinstance(constants, Term) else list(constants)
    if not bound or not all(isinstance(term, Term) and term.is_constant for term in bound):
        raise SortError("a quantifier binds one or more constants")
    return {constant: Variable(str(constant.name), constant.sort) for constant in bound}


def Definition(call: Term, body: object) -> Term:
    """The formula that defines a function, perhaps recursively: `Definition(f(x), ...)`."""
    if not (isinstance(call, Term) and is_declared(call.op)):
        raise SortError("a definition starts with an application of a declared function")
    if len(variables := _variables(call.args)) < len(call.args):
        raise SortError("the parameters of a definition must be different constants")
    return _definition(*substitute(DEFINES(call, body), variables).args)


def _quantified(
    op: Operator,
    constants: Term | Iterable[Term],
    body: Term,
    patterns: Iterable[Term | Sequence[Term]],
) -> Term:
    variables = _variables(constants)
    whole = [PATTERN(each) if isinstance(each, Term) else PATTERN(*each) for each in patterns]
    bound = [substitute(pattern, variables) for pattern in whole]
    return bind(op, list(variables.values()), substitute(body, variables), bound)


def ForAll(
    constants: Term | Iterable[Term], body: Term, patterns: Iterable[Term | Sequence[Term]] = ()
) -> Term:
    """As `tollens.ForAll`. A pattern is a term, or several that must all be matched."""
    return _quantified(FORALL, constants, body, patterns)


def Exists(
    constants: Term | Iterable[Term], body: Term, patterns: Iterable[Term | Sequence[Term]] = ()
) -> Term:
    """As `tollens.Exists`. The patterns count where the formula is false."""
    return _quantified(EXISTS, constants, body, patterns)
