"""The hooks. The core reads `forall` and `exists`."""

from collections.abc import Iterator
from typing import Any

from tollens.plugin import CommandSpec, Option, TheorySpec, hookimpl


def _count(given: Any) -> int:
    if int(given) < 1:
        raise ValueError("it must be 1 or more")
    return int(given)


@hookimpl
def tollens_theories() -> Iterator[TheorySpec]:
    yield TheorySpec(
        "quantifiers",
        "tollens_quantifiers.theory:QuantifierTheory",
        extends="euf",
        claims=lambda formula: True,
    )


@hookimpl
def tollens_commands() -> Iterator[CommandSpec]:
    yield CommandSpec("define-fun-rec", "tollens_quantifiers.signature:define_fun_rec")
    yield CommandSpec("define-funs-rec", "tollens_quantifiers.signature:define_funs_rec")


@hookimpl
def tollens_options() -> Iterator[Option]:
    yield Option(
        "quantifier_rounds", 300, "give up after this many rounds of instances", _count, metavar="N"
    )
    yield Option("quantifier_matching", True, "instantiate quantifiers by E-matching", tuning=True)
    yield Option(
        "quantifier_models", True, "check models against quantifiers; sat needs this", tuning=True
    )
