"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import PassSpec, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "lia", "tollens_lia.theory:LiaTheory", "tollens_lia.signature:SIGNATURE", extends="lra"
    )


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    yield PassSpec("congruences", "tollens_lia.congruences:solve_congruences", "lia", order=33)
