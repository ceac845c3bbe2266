"""Tollens: an SMT solver whose theories are plugins. Plugin authors see `tollens.plugin` too."""

from tollens._encoding.cnf import Cnf
from tollens._errors import InputError, MissingPluginError, PluginError, SortError, TollensError
from tollens._models.model import FunctionValue, Model
from tollens._plugins.discovery import PluginWarning
from tollens._solver.result import Result, sat, unknown, unsat
from tollens._solver.solver import Solver
from tollens._terms.binders import Exists, ForAll
from tollens._terms.boolean import BOOL, And, Bool, Distinct, If, Implies, Not, Or, Xor
from tollens._terms.function import Function
from tollens._terms.operator import Const, FreshConst
from tollens._terms.sort import DeclareSort, Element, Sort
from tollens._terms.term import Term
from tollens._terms.walk import substitute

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
    "Xor",
    "sat",
    "substitute",
    "unknown",
    "unsat",
]
