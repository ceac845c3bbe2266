"""The standard's Core theory: Bool, the connectives, and `=`, `distinct` and `ite` on any sort."""

from collections.abc import Iterable
from typing import Any

from tollens._terms.operator import Const, Operator, Value, core_operator
from tollens._terms.signature import Signature
from tollens._terms.sort import Sort, SortConstructor
from tollens._terms.term import Term

_Sorts = tuple[Sort, ...]

BOOL = SortConstructor(
    "Bool",
    theory=None,
    values=lambda sort: iter((False, True)),
    cardinality=lambda sort: 2,
    show=lambda sort, value: "true" if value else "false",
    convert=lambda sort, thing: Value(thing, sort) if isinstance(thing, bool) else None,
    folds=True,
)()
TRUE, FALSE = Value(True, BOOL), Value(False, BOOL)


def _connective(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if sorts.count(BOOL) == len(sorts) else None


def _binary_connective(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return _connective(sorts, indices) if len(sorts) >= 2 else None


def _comparison(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if len(sorts) >= 2 and sorts.count(sorts[0]) == len(sorts) else None


def _any_comparison(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return BOOL if len(sorts) == 1 else _comparison(sorts, indices)


def _choice(sorts: _Sorts, indices: tuple[Any, ...]) -> Sort | None:
    return sorts[1] if len(sorts) == 3 and sorts[0] is BOOL and sorts[1] is sorts[2] else None


# The core's rewriter and evaluator know these by their kind.
NOT = core_operator("not", (BOOL, BOOL), spelling="~")
AND = core_operator("and", _connective, spelling="&", associative=True)
OR = core_operator("or", _connective, spelling="|", associative=True)
XOR = core_operator("xor", _binary_connective, spelling="^")
IMPLIES = core_operator("=>", _binary_connective)
EQ = core_operator("=", _comparison)
DISTINCT = core_operator("distinct", _any_comparison)
ITE = core_operator("ite", _choice)

SIGNATURE = Signature(
    [BOOL.constructor],
    [
        *(NOT, AND, OR, XOR, IMPLIES, EQ, DISTINCT, ITE),
        Operator("true", (BOOL,), theory=None, expand=lambda: TRUE),
        Operator("false", (BOOL,), theory=None, expand=lambda: FALSE),
    ],
)


def Bool(name: str) -> Term:
    """A Boolean unknown."""
    return Const(name, BOOL)


def _spread(args: tuple[object, ...]) -> Iterable[object]:
    if len(args) == 1 and not isinstance(args[0], Term | str) and isinstance(args[0], Iterable):
        return args[0]
    return args


def And(*args: object) -> Term:
    """The conjunction of the arguments, or of one iterable."""
    return AND(*_spread(args))


def Or(*args: object) -> Term:
    """The disjunction of the arguments, or of one iterable."""
    return OR(*_spread(args))


def Distinct(*args: object) -> Term:
    """No two of the arguments, or of one iterable, are equal."""
    terms = tuple(_spread(args))
    return DISTINCT(*terms) if terms else TRUE


def Not(formula: object) -> Term:
    return NOT(formula)


def Xor(first: object, second: object) -> Term:
    return XOR(first, second)


def Implies(premise: object, conclusion: object) -> Term:
    return IMPLIES(premise, conclusion)


def If(condition: object, then: object, otherwise: object) -> Term:
    return ITE(condition, then, otherwise)
