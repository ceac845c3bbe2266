"""The standard's Strings theory: its sorts, literals, operators and abbreviations."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from tollens import BOOL, And, Sort, SortError, Term
from tollens.plugin import NOT, Operator, Signature
from tollens_lia import INT
from tollens_strings import operators as ops
from tollens_strings import rewrite
from tollens_strings.regular.expressions import CHARACTERS
from tollens_strings.values import REGLAN, STRING, Language, read_literal, string


def _language_term(sort: Sort, thing: object) -> Term | None:
    if isinstance(thing, Language):
        return ops.term_of(thing)
    return ops.TO_RE(thing) if type(thing) is str else None


for _operator, _rule in rewrite.RULES.items():
    _operator.rewrite = _rule
STRING.constructor.rewrite = rewrite.equation
REGLAN.constructor.convert = _language_term


def _abbreviation(name: str, rank: Any, expand: Callable[..., Term], **details: Any) -> Operator:
    return Operator(name, rank, theory="strings", expand=expand, **details)


def _order(name: str, spelling: str, holds: Callable[[Term, Term], Term]) -> Operator:
    def expand(*terms: Term) -> Term:
        links = [holds(*pair) for pair in pairwise(terms)]
        return And(links) if len(links) > 1 else links[0]

    return _abbreviation(name, ops.several(STRING, BOOL, 2), expand, spelling=spelling)


def _index_rank(sorts: tuple[Sort, ...], indices: tuple[Any, ...]) -> Sort | None:
    return INT if sorts in ((STRING, STRING, INT), (STRING, STRING)) else None


def _at_least(least: int, body: Term) -> Term:
    return ops.RE_LOOP(body, indices=(least, least)) + ops.RE_STAR(body)


def _counted(body: Term, *counts: Term) -> Term:
    if not all(count.is_value for count in counts):
        raise SortError("a number of repetitions must be a numeral")
    indices = tuple(count.value for count in counts)
    return ops.RE_LOOP(body, indices=indices) if indices[1:] else _at_least(indices[0], body)


def _read_character(name: str, indices: tuple[Any, ...]) -> Term | None:
    if name != "char":
        return None
    if len(indices) != 1 or type(indices[0]) is not int or indices[0] >= CHARACTERS:
        raise SortError("a character is written (_ char #xH), from #x0 to #x2FFFF")
    return string(chr(indices[0]))


AT = _abbreviation(
    "str.at", (STRING, INT, STRING), lambda text, at: ops.SUBSTRING(text, at, 1), spelling="[]"
)
IS_DIGIT = _abbreviation(
    "str.is_digit", (STRING, BOOL), lambda text: ops.IN_RE(text, ops.RANGE("0", "9"))
)
RE_OPT = _abbreviation("re.opt", (REGLAN, REGLAN), lambda body: ops.RE_LOOP(body, indices=(0, 1)))
_INDEX_OF = _abbreviation(
    "str.indexof", _index_rank, lambda text, pattern, start=0: ops.INDEX_OF(text, pattern, start)
)
_POWER = _abbreviation(
    "re.^", (REGLAN, REGLAN), lambda n, body: ops.RE_LOOP(body, indices=(n, n)), indices=1
)
_DIFFERENCE = _abbreviation(
    "re.diff",
    ops.several(REGLAN, REGLAN, 2),
    lambda first, *rest: ops.RE_INTER(first, *map(ops.RE_COMP, rest)),
    spelling="-",
)
_ORDERS = [
    _order("str.<", "<", ops.LESS),
    _order("str.<=", "<=", lambda left, right: NOT(ops.LESS(right, left))),
]
_REVERSE_ORDERS = [
    _order("str.>", ">", lambda left, right: ops.LESS(right, left)),
    _order("str.>=", ">=", lambda left, right: NOT(ops.LESS(left, right))),
]
_OLDER_FORMS = [
    _abbreviation("str.in.re", ops.IN_RE.rank, ops.IN_RE),
    _abbreviation("str.to.re", ops.TO_RE.rank, ops.TO_RE),
    _abbreviation("str.to.int", ops.TO_INT.rank, ops.TO_INT),
    _abbreviation("int.to.str", ops.FROM_INT.rank, ops.FROM_INT),
    _abbreviation("re.nostr", ops.RE_NONE.rank, ops.RE_NONE),
    _abbreviation("re.loop", (REGLAN, REGLAN), _at_least, indices=1),
    _abbreviation("re.loop", (REGLAN, INT, REGLAN), _counted),
    _abbreviation("re.loop", (REGLAN, INT, INT, REGLAN), _counted),
]

# One signature for each sort gives that sort its own Python spellings: both have a `+`.
_STRINGS = Signature(
    [STRING.constructor],
    [
        *(ops.CONCAT, ops.LENGTH, ops.SUBSTRING, AT, _INDEX_OF, ops.CONTAINS, ops.PREFIX_OF),
        *(ops.SUFFIX_OF, ops.REPLACE, ops.REPLACE_ALL, ops.REPLACE_RE, ops.REPLACE_RE_ALL),
        *(ops.TO_CODE, ops.FROM_CODE, ops.TO_INT, ops.FROM_INT, IS_DIGIT, ops.IN_RE, *_ORDERS),
    ],
)
_LANGUAGES = Signature(
    [REGLAN.constructor],
    [
        *(ops.TO_RE, ops.RANGE, ops.RE_NONE, ops.RE_ALL, ops.RE_ALLCHAR, ops.RE_CONCAT),
        *(ops.RE_UNION, ops.RE_INTER, ops.RE_COMP, _DIFFERENCE, ops.RE_STAR, ops.RE_PLUS),
        *(RE_OPT, ops.RE_LOOP, _POWER),
    ],
)
Signature([STRING.constructor], _REVERSE_ORDERS)  # for Python only: the standard has no such names

SIGNATURE = Signature(
    operators=[*_STRINGS.operators, *_LANGUAGES.operators, *_OLDER_FORMS],
    literals={"string": read_literal, "indexed": _read_character},
)
SIGNATURE.sorts = (*_STRINGS.sorts, *_LANGUAGES.sorts)
