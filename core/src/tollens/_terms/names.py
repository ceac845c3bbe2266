"""Names of constants, and how SMT-LIB spells symbols and strings."""

from itertools import count

_SIMPLE = frozenset(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789~!@$%^&*_-+=<>.?/"
)
_RESERVED = frozenset(
    """
    ! _ as exists forall lambda let match par BINARY DECIMAL HEXADECIMAL NUMERAL STRING
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun
    declare-sort declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec
    define-sort echo exit get-assertions get-assignment get-info get-model get-option get-proof
    get-unsat-assumptions get-unsat-core get-value pop push reset reset-assertions set-info
    set-logic set-option
    """.split()  # noqa: SIM905
)
_serial = count(1)


class FreshName(str):
    """A name that equals no other, whatever its text."""

    __slots__ = ()
    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other


def fresh_name(hint: str) -> str:
    return FreshName(f"{hint}!{next(_serial)}")


def quote(name: str) -> str:
    """A symbol as SMT-LIB writes it: between bars where it needs them."""
    if name and _SIMPLE.issuperset(name) and name not in _RESERVED and not name[0].isdigit():
        return str(name)
    if "|" in name:
        raise ValueError(f"SMT-LIB cannot spell the name {name!r}, which holds a |")
    return f"|{name}|"


def quote_string(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
