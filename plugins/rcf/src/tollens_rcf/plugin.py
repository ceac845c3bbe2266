"""The hooks."""

from collections.abc import Iterator

from tollens import Term
from tollens.plugin import Batch, CommandSpec, Option, PassSpec, TheorySpec, hookimpl

THEORIES = frozenset(["lra", "rcf"])


def is_about_reals(formula: Term) -> bool:
    return formula.theories <= THEORIES


def _skolemise(batch: Batch) -> None:
    # Asking here means that a problem without quantifiers never loads the pass.
    if any(assertion.has_variables for assertion in batch.assertions):
        from tollens_rcf.skolem import skolemise

        skolemise(batch)


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "rcf",
        "tollens_rcf.theory:RcfTheory",
        "tollens_rcf.signature:SIGNATURE",
        extends="lra",
        claims=is_about_reals,
        priority=10,
    )


@hookimpl
def tollens_passes() -> Iterator[PassSpec]:
    yield PassSpec("real-witnesses", _skolemise, "lra", order=4)


@hookimpl
def tollens_commands() -> Iterator[CommandSpec]:
    yield CommandSpec("get-qe", "tollens_rcf.elimination:get_qe", query=True)


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option(
        "rcf_shortcuts", True, "try cheaper methods beside cylindrical coverings", tuning=True
    )
