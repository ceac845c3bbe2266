"""The operators that reach the solver, with their types and meanings. The rest abbreviate these."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from tollens import BOOL, Sort, SortError, Term
from tollens.plugin import Operator
from tollens_lia import INT
from tollens_strings import semantics
from tollens_strings.regular import expressions
from tollens_strings.regular.derivatives import matches
from tollens_strings.regular.expressions import Regex
from tollens_strings.values import REGLAN, STRING, Language

_Rule = Callable[[tuple[Sort, ...], tuple[Any, ...]], Sort | None]


def several(sort: Sort, result: Sort, least: int = 1) -> _Rule:
    return lambda sorts, indices: result if sorts.count(sort) == len(sorts) >= least else None


def _define(
    name: str, rank: tuple[Sort, ...] | _Rule, meaning: Callable[..., Any], **details: Any
) -> Operator:
    """`meaning` takes the indices and then the arguments, with a Regex for each language."""

    def evaluate(term: Term, *values: Any) -> Any:
        plain = [value._regex if isinstance(value, Language) else value for value in values]
        result = meaning(*term.indices, *plain)
        return Language(result) if isinstance(result, Regex) else result

    return Operator(name, rank, theory="strings", evaluate=evaluate, **details)


def _loop_rank(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    if not all(type(index) is int and index >= 0 for index in indices):
        raise SortError("a number of repetitions must be a numeral")
    return REGLAN if sorts == (REGLAN,) else None


CONCAT = _define(
    "str.++",
    several(STRING, STRING),
    lambda *parts: "".join(parts),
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
IN_RE = _define("str.in_re", (STRING, REGLAN, BOOL), lambda text, regex: matches(regex, text))

_SEVERAL = several(REGLAN, REGLAN)

TO_RE = _define("str.to_re", (STRING, REGLAN), expressions.word)
RANGE = _define("re.range", (STRING, STRING, REGLAN), semantics.character_range)
RE_NONE = _define("re.none", (REGLAN,), lambda: expressions.NOTHING)
RE_ALL = _define("re.all", (REGLAN,), lambda: expressions.ANYTHING)
RE_ALLCHAR = _define("re.allchar", (REGLAN,), lambda: expressions.ANY_CHARACTER)
RE_CONCAT = _define(
    "re.++", _SEVERAL, lambda *parts: expressions.sequence(parts), spelling="+", associative=True
)
RE_UNION = _define(
    "re.union", _SEVERAL, lambda *parts: expressions.union(parts), spelling="|", associative=True
)
RE_INTER = _define(
    "re.inter",
    _SEVERAL,
    lambda *parts: expressions.intersection(parts),
    spelling="&",
    associative=True,
)
RE_COMP = _define("re.comp", (REGLAN, REGLAN), expressions.complement, spelling="~")
RE_STAR = _define("re.*", (REGLAN, REGLAN), expressions.loop)
RE_PLUS = _define("re.+", (REGLAN, REGLAN), lambda body: expressions.loop(body, 1))
RE_LOOP = _define(
    "re.loop", _loop_rank, lambda least, most, body: expressions.loop(body, least, most), indices=2
)


@lru_cache(maxsize=256)  # the rewriter and the theory each ask
def regex_of(term: Term) -> Regex | None:
    """The expression that a RegLan term denotes, or None if it depends on an unknown."""
    values: dict[Term, Any] = {}
    stack = [term]
    while stack:
        top = stack.pop()
        if top.is_value:
            values[top] = top.value
        elif top.sort is not REGLAN or top.op.theory != "strings" or top.op.evaluate is None:
            return None
        elif waiting := [arg for arg in top.args if arg not in values]:
            stack += [top, *waiting]
        elif top not in values:
            values[top] = top.op.evaluate(top, *[values[arg] for arg in top.args])
    regex: Regex = values[term]._regex
    return regex
