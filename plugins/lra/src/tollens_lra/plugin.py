"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import Option, PassSpec, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec("lra", "tollens_lra.theory:LraTheory", "tollens_lra.signature:SIGNATURE")


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    yield PassSpec("linear-equalities", "tollens_lra.equalities:solve_equalities", "lra", order=25)
    yield PassSpec("numeric-ite", "tollens_lra.choices:simplify_choices", "lra", order=30)
    yield PassSpec("case-bounds", "tollens_lra.cases:add_case_bounds", "lra", order=35)


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option(
        "lra_row_propagation", True, "propagate bounds along linear constraints", tuning=True
    )
