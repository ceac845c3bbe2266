"""The hooks. There is no signature: the core's `declare-sort` and `declare-fun` give the syntax."""

from collections.abc import Iterator

from tollens.plugin import Option, PassSpec, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec("euf", "tollens_euf.theory:EufTheory")


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    # Both come before the core solves equalities: one needs the constants that it would remove,
    # and the other gives it more to solve.
    yield PassSpec("symmetry", "tollens_euf.symmetry:break_symmetries", "euf", order=10)
    yield PassSpec("common-equalities", "tollens_euf.cases:add_common_equalities", "euf", order=15)


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option("euf_symmetry", True, "break symmetries between constants", tuning=True)
    yield Option("euf_transitivity", True, "add transitivity lemmas over new atoms", tuning=True)
