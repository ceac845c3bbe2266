"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "lia", "tollens_lia.theory:LiaTheory", "tollens_lia.signature:SIGNATURE", extends="lra"
    )
