"""Recursive definitions, in SMT-LIB and in Python."""

from tollens import BOOL, Const, ForAll, Function, SortError, Term
from tollens.plugin import (
    EQ,
    FORALL,
    Interpreter,
    Operator,
    Reader,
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
        reader.declare(name, constant := Const(name, sort))
        return constant, parameters
    function = Function(name, *(each.sort for each in parameters.values()), sort)
    reader.declare(name, function)
    return function(*parameters.values()), parameters


def _define(reader: Reader, call: Term, parameters: dict[str, Term]) -> Term:
    mark = reader.bind(parameters, parameters.values())
    body = reader.term(call.sort)
    reader.unbind(mark)
    return _definition(call, body)


def Definition(call: Term, body: object) -> Term:
    """The formula that defines a function, perhaps recursively: `Definition(f(x), ...)`."""
    if not (isinstance(call, Term) and is_declared(call.op)):
        raise SortError("a definition starts with an application of a declared function")
    if len({arg for arg in call.args if arg.is_constant}) < len(call.args):
        raise SortError("the parameters of a definition must be different constants")
    return ForAll(call.args, DEFINES(call, body))
