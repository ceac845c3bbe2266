"""Everything that a plugin may import from the core, beside the names in `tollens` itself."""

from tollens._budget import Budget
from tollens._errors import Interrupted
from tollens._languages.declarations import instantiate, sort_parameter
from tollens._languages.forms import sorted_variables
from tollens._languages.interpreter import Interpreter
from tollens._languages.reader import Reader
from tollens._models.builder import ModelBuilder
from tollens._output import OutputFile
from tollens._passes.batch import Batch
from tollens._plugins.discovery import INTERFACE_VERSION, installed
from tollens._plugins.exports import lazy_exports
from tollens._plugins.hooks import hookimpl
from tollens._plugins.specs import (
    CombinationSpec,
    CommandSpec,
    ObserverSpec,
    Option,
    PassSpec,
    StrategySpec,
    TheorySpec,
    resolve,
)
from tollens._running import poll
from tollens._sat.step import Step
from tollens._sat.verdict import Verdict
from tollens._solver.observer import Observer, SearchView
from tollens._solver.pipeline import Outcome
from tollens._solver.problem import Problem
from tollens._terms.binders import EXISTS, FORALL, PATTERN, bind, binding
from tollens._terms.boolean import AND, DISTINCT, EQ, FALSE, IMPLIES, ITE, NOT, OR, TRUE, XOR
from tollens._terms.conversion import value_term
from tollens._terms.declarations import declarations
from tollens._terms.function import is_declared
from tollens._terms.names import quote
from tollens._terms.operator import Operator, Value, Variable
from tollens._terms.signature import UNSPECIFIED, Signature
from tollens._terms.sort import SortConstructor
from tollens._terms.walk import subterms
from tollens._theories.combination import Combination
from tollens._theories.context import Context
from tollens._theories.theory import Theory

__all__ = [
    "AND",
    "DISTINCT",
    "EQ",
    "EXISTS",
    "FALSE",
    "FORALL",
    "IMPLIES",
    "INTERFACE_VERSION",
    "ITE",
    "NOT",
    "OR",
    "PATTERN",
    "TRUE",
    "UNSPECIFIED",
    "XOR",
    "Batch",
    "Budget",
    "Combination",
    "CombinationSpec",
    "CommandSpec",
    "Context",
    "Interpreter",
    "Interrupted",
    "ModelBuilder",
    "Observer",
    "ObserverSpec",
    "Operator",
    "Option",
    "Outcome",
    "OutputFile",
    "PassSpec",
    "Problem",
    "Reader",
    "SearchView",
    "Signature",
    "SortConstructor",
    "Step",
    "StrategySpec",
    "Theory",
    "TheorySpec",
    "Value",
    "Variable",
    "Verdict",
    "bind",
    "binding",
    "declarations",
    "hookimpl",
    "installed",
    "instantiate",
    "is_declared",
    "lazy_exports",
    "poll",
    "quote",
    "resolve",
    "sort_parameter",
    "sorted_variables",
    "subterms",
    "value_term",
]
