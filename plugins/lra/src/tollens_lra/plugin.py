"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import Option, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec("lra", "tollens_lra.theory:LraTheory", "tollens_lra.signature:SIGNATURE")


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option("lra_row_propagation", True, "propagate bounds along linear constraints")
