"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import CombinationSpec, hookimpl


@hookimpl
def tollens_combinations() -> Iterator[CombinationSpec]:
    yield CombinationSpec("nelson-oppen", "tollens_nelson_oppen.method:NelsonOppen", priority=10)
