"""A problem is a list of steps, which can be run on a solver or written as a script."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from tollens import Term
from tollens.plugin import declarations


class Step(NamedTuple):
    command: Literal["assert", "push", "pop", "check"]
    formulas: tuple[Term, ...] = ()
    """The assertion, or a check's assumptions."""


def in_force(steps: Sequence[Step]) -> Iterator[tuple[Step, list[Term]]]:
    """Each step, with the assertions that hold after it. A pop with no push is left out."""
    scopes: list[list[Term]] = [[]]
    for step in steps:
        if step.command == "push":
            scopes.append([])
        elif step.command == "pop":
            if len(scopes) == 1:
                continue
            scopes.pop()
        elif step.command == "assert":
            scopes[-1] += step.formulas
        yield step, [formula for scope in scopes for formula in scope]


def script(steps: Sequence[Step], options: Mapping[str, Any]) -> str:
    lines = [
        f"(set-option :{name.replace('_', '-')} {str(value).lower()})"
        for name, value in options.items()
        if name != "timeout"
    ]
    lines += declarations(formula for step in steps for formula in step.formulas)
    for (command, formulas), _ in in_force(steps):
        text = " ".join(map(str, formulas))
        if command == "check":
            lines.append(f"(check-sat-assuming ({text}))" if formulas else "(check-sat)")
        else:
            lines.append(f"({command} {text or 1})")
    return "\n".join(lines)
