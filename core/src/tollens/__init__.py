"""Tollens: an SMT solver whose theories are plugins. Plugin authors see `tollens.plugin` too."""

import copyreg
from typing import TYPE_CHECKING, Any

from tollens._encoding.cnf import Cnf
from tollens._errors import (
    InputError,
    MissingPluginError,
    PluginError,
    SortError,
    TollensError,
    UndecidedError,
)
from tollens._models.model import FunctionValue, Model
from tollens._plugins.discovery import PluginWarning
from tollens._plugins.exports import lazy_exports
from tollens._solver.result import Result, sat, unknown, unsat
from tollens._solver.solver import Solver
from tollens._terms.binders import Exists, ForAll
from tollens._terms.boolean import BOOL, And, Bool, Distinct, If, Implies, Not, Or, Xor
from tollens._terms.function import Function
from tollens._terms.operator import Const, FreshConst, Operator
from tollens._terms.sort import DeclareSort, Element, Sort
from tollens._terms.term import Term
from tollens._terms.walk import substitute

if TYPE_CHECKING:
    from tollens._python.proving import Judgement, entails, equivalent, prove, simplify
    from tollens._python.reading import from_dimacs, from_smtlib, parse_term, run_smtlib
    from tollens._python.writing import to_smtlib
else:
    __getattr__ = lazy_exports(
        __name__,
        {
            "_python.proving": ["Judgement", "entails", "equivalent", "prove", "simplify"],
            "_python.reading": ["from_dimacs", "from_smtlib", "parse_term", "run_smtlib"],
            "_python.writing": ["to_smtlib"],
        },
    )


def _reduce(thing: Any) -> Any:
    from tollens._python.pickling import reduce

    return reduce(thing)


for _pickled in (Term, Sort, Operator):
    copyreg.pickle(_pickled, _reduce)

__version__ = "0.1.0"

__all__ = [
    "BOOL",
    "And",
    "Bool",
    "Cnf",
    "Const",
    "DeclareSort",
    "Distinct",
    "Element",
    "Exists",
    "ForAll",
    "FreshConst",
    "Function",
    "FunctionValue",
    "If",
    "Implies",
    "InputError",
    "Judgement",
    "MissingPluginError",
    "Model",
    "Not",
    "Or",
    "PluginError",
    "PluginWarning",
    "Result",
    "Solver",
    "Sort",
    "SortError",
    "Term",
    "TollensError",
    "UndecidedError",
    "Xor",
    "entails",
    "equivalent",
    "from_dimacs",
    "from_smtlib",
    "parse_term",
    "prove",
    "run_smtlib",
    "sat",
    "simplify",
    "substitute",
    "to_smtlib",
    "unknown",
    "unsat",
]
