"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "arrays",
        "tollens_arrays.theory:ArrayTheory",
        "tollens_arrays.signature:SIGNATURE",
        extends="euf",
    )
