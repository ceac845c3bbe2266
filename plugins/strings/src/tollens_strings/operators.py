"""The operators that reach the solver, with their types and meanings. The rest abbreviate these."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from tollens import BOOL, Sort, SortError, Term
from tollens.plugin import Operator, poll
from tollens_lia import INT
from tollens_strings import semantics
from tollens_strings.regular.expressions import Regex
from tollens_strings.translation import rebuilt, translated
from tollens_strings.values import REGLAN, STRING, Language

_Rule = Callable[[tuple[Sort, ...], tuple[Any, ...]], Sort | None]
_MOST_REPEATS = 1_000_000_000
_REGULAR: dict[str, Operator] = {}


def several(sort: Sort, result: Sort, least: int = 1) -> _Rule:
    return lambda sorts, indices: result if sorts.count(sort) == len(sorts) >= least else None


def _define(
    name: str, rank: tuple[Sort, ...] | _Rule, meaning: Callable[..., Any], **details: Any
) -> Operator:
    return Operator(
        name, rank, theory="strings", evaluate=lambda term, *values: meaning(*values), **details
    )


def _regular(name: str, rank: tuple[Sort, ...] | _Rule, **details: Any) -> Operator:
    def evaluate(term: Term, *values: Any) -> Language:
        return Language(name, term.indices, *values)

    _REGULAR[name] = Operator(name, rank, theory="strings", evaluate=evaluate, **details)
    return _REGULAR[name]


def _loop_rank(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    if not all(type(index) is int and 0 <= index <= _MOST_REPEATS for index in indices):
        raise SortError(f"a number of repetitions must be a numeral, up to {_MOST_REPEATS}")
    return REGLAN if sorts == (REGLAN,) else None


CONCAT = _define(
    "str.++",
    several(STRING, STRING),
    semantics.concatenation,
    spelling="+",
    associative=True,
)
LENGTH = _define("str.len", (STRING, INT), len)
SUBSTRING = _define("str.substr", (STRING, INT, INT, STRING), semantics.substring)
INDEX_OF = _define("str.indexof", (STRING, STRING, INT, INT), semantics.index_of)
CONTAINS = _define("str.contains", (STRING, STRING, BOOL), operator.contains)
PREFIX_OF = _define("str.prefixof", (STRING, STRING, BOOL), lambda part, s: s.startswith(part))
SUFFIX_OF = _define("str.suffixof", (STRING, STRING, BOOL), lambda part, s: s.endswith(part))
LESS = _define("str.<", (STRING, STRING, BOOL), operator.lt)
REPLACE = _define("str.replace", (STRING, STRING, STRING, STRING), semantics.replace)
REPLACE_ALL = _define("str.replace_all", (STRING, STRING, STRING, STRING), semantics.replace_all)
REPLACE_RE = _define("str.replace_re", (STRING, REGLAN, STRING, STRING), semantics.replace_match)
REPLACE_RE_ALL = _define(
    "str.replace_re_all", (STRING, REGLAN, STRING, STRING), semantics.replace_matches
)
TO_CODE = _define("str.to_code", (STRING, INT), semantics.to_code)
FROM_CODE = _define("str.from_code", (INT, STRING), semantics.from_code)
TO_INT = _define("str.to_int", (STRING, INT), semantics.to_int)
FROM_INT = _define("str.from_int", (INT, STRING), semantics.from_int)
IN_RE = _define("str.in_re", (STRING, REGLAN, BOOL), lambda text, language: text in language)

_SEVERAL = several(REGLAN, REGLAN)
TO_RE = _regular("str.to_re", (STRING, REGLAN))
RANGE = _regular("re.range", (STRING, STRING, REGLAN))
RE_NONE = _regular("re.none", (REGLAN,))
RE_ALL = _regular("re.all", (REGLAN,))
RE_ALLCHAR = _regular("re.allchar", (REGLAN,))
RE_CONCAT = _regular("re.++", _SEVERAL, spelling="+", associative=True)
RE_UNION = _regular("re.union", _SEVERAL, spelling="|", associative=True)
RE_INTER = _regular("re.inter", _SEVERAL, spelling="&", associative=True)
RE_COMP = _regular("re.comp", (REGLAN, REGLAN), spelling="~")
RE_STAR = _regular("re.*", (REGLAN, REGLAN))
RE_PLUS = _regular("re.+", (REGLAN, REGLAN))
RE_LOOP = _regular("re.loop", _loop_rank, indices=2)


def language_of(term: Term) -> Language | None:
    """The value of a RegLan term, or None if it depends on an unknown."""
    values: dict[Term, Any] = {}
    stack = [term]
    while stack:
        poll()
        top = stack.pop()
        if top.is_value:
            values[top] = top.value
        elif top.sort is not REGLAN or top.op.theory != "strings" or top.op.evaluate is None:
            return None
        elif waiting := [arg for arg in top.args if arg not in values]:
            stack += [top, *waiting]
        elif top not in values:
            values[top] = top.op.evaluate(top, *[values[arg] for arg in top.args])
    language: Language = values[term]
    return language


def term_of(root: Language) -> Term:
    """The inverse of `language_of`."""
    return rebuilt(root, lambda name, parts, indices: _REGULAR[name](*parts, indices=indices))


@lru_cache(maxsize=256)  # the rewriter and the theory each ask
def regex_of(term: Term) -> Regex | None:
    language = language_of(term)
    return None if language is None else translated(language)
