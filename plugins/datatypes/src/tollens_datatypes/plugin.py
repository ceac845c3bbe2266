"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import CommandSpec, PassSpec, TheorySpec, hookimpl


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "datatypes",
        "tollens_datatypes.theory:DatatypeTheory",
        "tollens_datatypes.signature:SIGNATURE",
        extends="euf",
    )


@hookimpl
def tollens_commands() -> Iterator[CommandSpec]:
    yield CommandSpec("declare-datatype", "tollens_datatypes.syntax:declare_datatype")
    yield CommandSpec("declare-datatypes", "tollens_datatypes.syntax:declare_datatypes")


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    # Before the core solves equalities, which would take vertices out of the graph.
    yield PassSpec("pigeonholes", "tollens_datatypes.cliques:count_values", "datatypes", order=18)
