"""The hooks."""

from collections.abc import Iterator
from typing import Any

from tollens.plugin import Option, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "strings",
        "tollens_strings.theory:StringTheory",
        "tollens_strings.signature:SIGNATURE",
        needs=("lia",),
        extends="euf",
    )


def _positive(value: Any) -> int:
    if isinstance(value, bool) or not str(value).isdecimal() or int(value) < 1:
        raise ValueError("expected a positive whole number")
    return int(value)


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option(
        "strings_rounds",
        10_000,
        "answer unknown after refuting this many candidate solutions in a row",
        _positive,
        metavar="N",
    )
