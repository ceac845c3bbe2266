"""Makes a failing problem small: fewer steps, then smaller terms, for as long as it still fails."""

from collections.abc import Callable, Iterator

from tollens import Term, substitute
from tollens.plugin import EXISTS, FORALL, subterms
from tollens_kit.problem import Step

_MOST_TRIES = 1500


def shrink(steps: list[Step], fails: Callable[[list[Step]], bool]) -> list[Step]:
    candidates = _smaller(steps)
    for _ in range(_MOST_TRIES):
        if (candidate := next(candidates, None)) is None:
            break
        if fails(candidate):
            steps, candidates = candidate, _smaller(candidate)
    return steps


def _smaller(steps: list[Step]) -> Iterator[list[Step]]:
    size = len(steps)
    while size := size // 2:
        yield from (steps[:at] + steps[at + size :] for at in range(0, len(steps), size))
    for at, step in enumerate(steps):
        for place in range(len(step.formulas) if step.command == "check" else 0):
            fewer = step.formulas[:place] + step.formulas[place + 1 :]
            yield [*steps[:at], step._replace(formulas=fewer), *steps[at + 1 :]]
    parts = subterms(formula for step in steps for formula in step.formulas)
    for term in reversed(parts):
        for simpler in _simpler(term, parts):
            yield [
                Step(command, tuple(substitute(each, {term: simpler}) for each in formulas))
                for command, formulas in steps
            ]


def _simpler(term: Term, parts: list[Term]) -> Iterator[Term]:
    """Its arguments, itself less one of them, and the problem's constants."""
    if term.op not in (FORALL, EXISTS):  # whose variables must stay bound
        yield from (arg for arg in term.args if arg.sort is term.sort)
    if term.op.associative and len(term.args) > 2:
        for place in range(len(term.args)):
            if (
                fewer := term.with_args(term.args[:place] + term.args[place + 1 :])
            ).sort is term.sort:
                yield fewer
    if term.args:
        yield from (part for part in parts if part.is_constant and part.sort is term.sort)
