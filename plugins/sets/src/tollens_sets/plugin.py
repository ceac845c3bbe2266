"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "sets", "tollens_sets.theory:SetTheory", "tollens_sets.signature:SIGNATURE", extends="euf"
    )
