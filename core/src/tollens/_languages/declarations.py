"""The commands that give names to sorts, constants and functions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tollens._errors import SortError, plural
from tollens._languages.forms import sorted_variables
from tollens._plugins.specs import CommandSpec
from tollens._terms.function import Function, defined_function
from tollens._terms.operator import Const
from tollens._terms.sort import Sort, SortConstructor, declared_constructor

if TYPE_CHECKING:
    from tollens._languages.interpreter import Interpreter


def _declare_sort(script: Interpreter) -> None:
    reader = script.reader
    name = reader.symbol()
    arity = reader.numeral() if reader.next_kind != ")" else 0
    reader.close()
    reader.declare_sort(name, declared_constructor(name, arity))


def _define_sort(script: Interpreter) -> None:
    reader = script.reader
    name = reader.symbol()
    parameters: dict[str, Sort] = {}
    reader.open("a list of sort parameters, such as ()")
    while not reader.closes():
        offset, parameter = reader.offset, reader.symbol()
        if parameter in parameters:
            raise reader.error(f"the parameter {parameter} is listed twice", offset)
        parameters[parameter] = sort_parameter(parameter)
    body = reader.sort(parameters)
    reader.close()

    def instance(*args: Sort, indices: tuple[int, ...] = ()) -> Sort:
        if indices or len(args) != len(parameters):
            raise SortError(f"the sort {name} takes {plural(len(parameters), 'sort')}")
        return instantiate(body, dict(zip(parameters.values(), args, strict=True)))

    reader.declare_sort(name, instance)


def sort_parameter(name: str) -> Sort:
    """A new placeholder, for `instantiate` to replace."""
    return SortConstructor(name, theory=None, values=lambda sort: iter(()))()


def instantiate(sort: Sort, replacements: dict[Sort, Sort]) -> Sort:
    """The sort with its parameters replaced."""
    if sort in replacements or not replacements or not sort.args:
        return replacements.get(sort, sort)
    args = (instantiate(arg, replacements) for arg in sort.args)
    return sort.constructor(*args, indices=sort.indices)


def _declare_const(script: Interpreter) -> None:
    reader = script.reader
    name, sort = reader.symbol(), reader.sort()
    reader.close()
    reader._symbols.declare(name, Const(name, sort), unknown=True)


def _declare_fun(script: Interpreter) -> None:
    reader = script.reader
    name, domain = reader.symbol(), []
    reader.open("a list of argument sorts, such as ()")
    while not reader.closes():
        domain.append(reader.sort())
    sort = reader.sort()
    reader.close()
    meaning = Function(name, *domain, sort) if domain else Const(name, sort)
    reader._symbols.declare(name, meaning, unknown=True)


def _define_const(script: Interpreter) -> None:
    reader = script.reader
    name = reader.symbol()
    body = reader.term(reader.sort())
    reader.close()
    reader._symbols.declare(name, body)


def _define_fun(script: Interpreter) -> None:
    reader = script.reader
    name, parameters = reader.symbol(), sorted_variables(reader)
    mark = reader.bind(parameters, parameters.values())
    body = reader.term(reader.sort())
    reader.unbind(mark)
    reader.close()
    meaning = defined_function(name, [*parameters.values()], body) if parameters else body
    reader._symbols.declare(name, meaning)


COMMANDS = (
    CommandSpec("declare-sort", _declare_sort),
    CommandSpec("define-sort", _define_sort),
    CommandSpec("declare-const", _declare_const),
    CommandSpec("declare-fun", _declare_fun),
    CommandSpec("define-const", _define_const),
    CommandSpec("define-fun", _define_fun),
)
