"""E-matching, as a join over the tables of ground applications.

A literal of the clause is evaluated as soon as its variables are bound. If the candidate model
makes it true, no instance down that branch would tell the search anything, and the branch is cut
(Reynolds, Tinelli and de Moura, 2014).
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from tollens import Term
from tollens.plugin import subterms
from tollens_quantifiers.axioms import Axiom, Binding
from tollens_quantifiers.formulas import NO_VARIABLES, disjuncts, is_number
from tollens_quantifiers.ground import Ground, Head, Heads, Row

_NODES_FOR_A_ROW = 16  # evaluating this many counts as much as trying one row
_Program = Sequence[Term]  # a term's subterms, for `Ground.evaluate`


class Match(NamedTuple):
    axiom: Axiom
    binding: Binding
    generation: int
    is_false: bool


class _Step(NamedTuple):
    """Matches one subterm of a trigger. Its parent's step, if it has one, says against what."""

    pattern: Term
    head: Head
    is_inner: bool
    known: list[tuple[int, _Program]]
    """The arguments whose variables are bound already."""
    open: list[tuple[int, Term]]
    offset: tuple[Term, Any] | None
    """If the pattern is a variable plus a number: those."""
    whole: _Program | None
    """If all its variables are bound already: the pattern itself."""
    literals: list[_Program]
    """Those whose last variable this step binds."""


class Matcher:
    """One trigger of one axiom."""

    def __init__(self, axiom: Axiom, trigger: Sequence[Term], heads: Heads) -> None:
        self._axiom, self._trigger, self._heads = axiom, trigger, heads

    @cached_property
    def _steps(self) -> list[_Step]:
        """Made late: of many axioms, most speak of functions that the problem never applies."""
        axiom, heads, steps = self._axiom, self._heads, []
        occurrences, bound = axiom.occurrences, NO_VARIABLES
        waiting = disjuncts(axiom.body)
        stack = [(pattern, False) for pattern in reversed(self._trigger)]
        while stack:
            pattern, is_inner = stack.pop()
            step = _Step(pattern, heads[pattern], is_inner, [], [], None, None, [])
            if is_inner and occurrences[pattern] <= bound:
                step = step._replace(whole=subterms([pattern]))
            elif is_inner and (offset := _as_offset(pattern, occurrences[pattern])):
                step = step._replace(offset=offset)
                bound |= {offset[0]}
            else:
                for place, arg in enumerate(pattern.args):
                    if occurrences[arg] <= bound:
                        step.known.append((place, subterms([arg])))
                    else:
                        step.open.append((place, arg))
                bound |= {arg for _, arg in step.open if not arg.args}
                stack += [(arg, True) for _, arg in reversed(step.open) if arg.args]
            ready = [each for each in waiting if _variables_of(each, axiom) <= bound]
            waiting = [each for each in waiting if not _variables_of(each, axiom) <= bound]
            step.literals.extend(subterms([each]) for each in ready)
            steps.append(step)
        return steps

    def run(
        self,
        ground: Ground,
        generations: Mapping[Term, int],
        found: Callable[[Match], bool],
        effort: int,
    ) -> None:
        """Report matches until `found` returns False, or `effort` rows have been tried."""
        if not all(ground.table(self._heads[pattern]) for pattern in self._trigger):
            return
        steps, axiom = self._steps, self._axiom
        if not all(ground.table(step.head) for step in steps if step.open):
            return
        keys: dict[Term, Hashable] = {}  # of the variables
        terms: dict[Term, Term] = {}  # what the variables and inner patterns are matched against

        def proceed(depth: int, generation: int, is_false: bool) -> bool:
            nonlocal effort
            for literal in steps[depth].literals:
                effort -= len(literal) // _NODES_FOR_A_ROW
                if truth := ground.evaluate(literal, keys):
                    return True
                is_false &= truth is not None
            if depth + 1 < len(steps):
                return take(depth + 1, generation, is_false)
            binding = tuple([terms[variable] for variable in axiom.variables])
            return found(Match(axiom, binding, generation + 1, is_false))

        def take(depth: int, generation: int, is_false: bool) -> bool:
            nonlocal effort
            ground.poll()
            step = steps[depth]
            target: Any = ground.key(terms[step.pattern]) if step.is_inner else None
            if step.whole is not None:
                fits = ground.evaluate(step.whole, keys) == target
                return not fits or proceed(depth, generation, is_false)
            if step.offset is not None:
                variable, number = step.offset
                keys[variable], terms[variable] = target - number, terms[step.pattern] - number
                return proceed(depth, generation, is_false)
            known = [(place, ground.evaluate(arg, keys)) for place, arg in step.known]
            for row in _rows(ground, step, target, known):
                if (effort := effort - 1) < 0:
                    return False
                if any(row.arg_keys[place] != key for place, key in known):
                    continue
                new: dict[Term, Hashable] = {}
                for place, arg in step.open:
                    if new.setdefault(arg, row.arg_keys[place]) != row.arg_keys[place]:
                        break
                    terms[arg] = row.term.args[place]
                else:
                    keys.update(new)
                    if not proceed(depth, max(generation, generations[row.term]), is_false):
                        return False
            return True

        take(0, generations.get(axiom.source, 0), True)


def _rows(
    ground: Ground, step: _Step, target: Hashable, known: list[tuple[int, Hashable]]
) -> Sequence[Row]:
    if step.is_inner:
        return ground.rows(step.head, -1, target)
    if known:
        return min((ground.rows(step.head, place, key) for place, key in known), key=len)
    return list(ground.table(step.head).values())


def _variables_of(literal: Term, axiom: Axiom) -> frozenset[Term]:
    """Flattening a clause may have put a `not` before one of its subterms."""
    return axiom.occurrences[literal if literal in axiom.occurrences else literal.args[0]]


def _as_offset(pattern: Term, variables: frozenset[Term]) -> tuple[Term, Any] | None:
    """Every variable counts, even one that cancels, since a match has to bind it."""
    if not is_number(pattern.sort) or len(variables) != 1:
        return None
    from tollens_lra import linear_form

    (variable,) = variables
    form, constant = linear_form(pattern)
    if form == {variable: 1} and variable.sort is pattern.sort:
        return variable, constant
    return None
