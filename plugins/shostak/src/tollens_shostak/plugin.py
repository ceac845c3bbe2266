"""The hooks."""

from collections.abc import Iterator

from tollens.plugin import CombinationSpec, hookimpl


@hookimpl
def tollens_combinations() -> Iterator[CombinationSpec]:
    yield CombinationSpec("shostak", "tollens_shostak.method:Shostak", needs=("euf",))
