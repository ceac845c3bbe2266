"""Formulas about the signs of polynomials, in negation normal form.

An atom's polynomial is primitive and not constant. A junction has no two atoms about the same
polynomial, and no part of its own kind.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterable, Mapping
from typing import NamedTuple, TypeAlias, TypeVar

from tollens_rcf.effort import Effort
from tollens_rcf.polynomial import Polynomial

_Node = TypeVar("_Node", bound=Hashable)
_Result = TypeVar("_Result")

# A relation is a set of signs.
LT, EQ, GT = 1, 2, 4
LE, NE, GE, ANY = LT | EQ, LT | GT, EQ | GT, LT | EQ | GT


def relation_of(sign: int) -> int:
    return 1 << (sign + 1)


def mirrored(relation: int) -> int:
    """The relation that the negative of a polynomial has to zero."""
    return relation & EQ | (relation & LT) << 2 | (relation & GT) >> 2


class Atom(NamedTuple):
    polynomial: Polynomial
    relation: int

    @property
    def variables(self) -> tuple[int, ...]:
        return self.polynomial.variables


class Junction:
    __slots__ = ("conjunctive", "parts", "variables")

    def __init__(self, conjunctive: bool, parts: tuple[Formula, ...]) -> None:
        self.conjunctive, self.parts = conjunctive, parts
        self.variables: tuple[int, ...] = tuple({v: None for p in parts for v in p.variables})


class Quantified:
    """That some values satisfy the body; or, if not `positive`, that none do."""

    __slots__ = ("body", "bound", "positive", "variables")

    def __init__(self, positive: bool, bound: tuple[int, ...], body: Formula) -> None:
        self.positive, self.bound, self.body = positive, bound, body
        self.variables: tuple[int, ...] = tuple(v for v in body.variables if v not in bound)


Formula: TypeAlias = Atom | Junction | Quantified

TRUE, FALSE = Junction(True, ()), Junction(False, ())


def atom(polynomial: Polynomial, relation: int) -> Formula:
    leading = polynomial.leading
    if not polynomial.variables:
        return TRUE if relation & (GT if leading > 0 else LT if leading < 0 else EQ) else FALSE
    if relation in (0, ANY):
        return TRUE if relation else FALSE
    return Atom(polynomial.primitive, relation if leading > 0 else mirrored(relation))


def junction(conjunctive: bool, parts: Iterable[Formula]) -> Formula:
    absorbing = FALSE if conjunctive else TRUE
    relations: dict[Polynomial, int] = {}
    compound: dict[Formula, None] = {}
    for part in parts:
        if part is absorbing:
            return absorbing
        for each in operands(part, conjunctive):
            if isinstance(each, Atom):
                old = relations.get(each.polynomial, each.relation)
                new = old & each.relation if conjunctive else old | each.relation
                if new in (0, ANY):
                    return absorbing
                relations[each.polynomial] = new
            else:
                compound[each] = None
    kept = (*map(Atom._make, relations.items()), *compound)
    if len(kept) > 1:
        return Junction(conjunctive, kept)
    return kept[0] if kept else TRUE if conjunctive else FALSE


def all_of(*parts: Formula) -> Formula:
    return junction(True, parts)


def any_of(*parts: Formula) -> Formula:
    return junction(False, parts)


def quantified(bound: Iterable[int], body: Formula) -> Formula:
    """That some values satisfy a body."""
    variables = tuple(variable for variable in bound if variable in body.variables)
    if isinstance(body, Quantified) and body.positive:
        variables, body = (*variables, *body.bound), body.body
    return Quantified(True, variables, body) if variables else body


def operands(formula: Formula, conjunctive: bool) -> tuple[Formula, ...]:
    """Its conjuncts or its disjuncts."""
    same = isinstance(formula, Junction) and formula.conjunctive == conjunctive
    return formula.parts if same else (formula,)  # type: ignore[union-attr]


def unwind(
    step: Callable[[_Node], Generator[_Node, _Result, _Result]],
    root: _Node,
    results: dict[_Node, _Result],
    effort: Effort,
) -> _Result:
    """A recursion that costs no stack: `step` yields a node to get its result, once for each."""
    stack = [] if root in results else [(root, step(root))]
    answer = None
    while stack:
        node, running = stack[-1]
        try:
            child = running.send(answer)  # type: ignore[arg-type]
        except StopIteration as stop:
            answer = results[node] = stop.value
            stack.pop()
            effort.poll()
        else:
            answer = results.get(child)
            if answer is None and child not in results:
                stack.append((child, step(child)))
    return results[root]


def transform(
    formula: Formula,
    leaf: Callable[[Atom | Quantified], Formula],
    effort: Effort,
    dual: bool = False,
) -> Formula:
    """Replace each atom and quantifier; if `dual`, also exchange `and` with `or`."""

    def step(node: Formula) -> Generator[Formula, Formula, Formula]:
        if not isinstance(node, Junction):
            return leaf(node)
        conjunctive, parts = node.conjunctive != dual, []
        for part in node.parts:
            parts.append((yield part))
            if parts[-1] is (FALSE if conjunctive else TRUE):
                break
        return junction(conjunctive, parts)

    return unwind(step, formula, {}, effort)


def negation(formula: Formula, effort: Effort) -> Formula:
    def opposite(leaf: Atom | Quantified) -> Formula:
        if isinstance(leaf, Atom):
            return Atom(leaf.polynomial, ANY ^ leaf.relation)
        return Quantified(not leaf.positive, leaf.bound, leaf.body)

    return transform(formula, opposite, effort, dual=True)


def evaluate(
    formula: Formula,
    leaf: Callable[[Atom | Quantified], bool | None],
    truths: dict[Formula, bool | None],
    effort: Effort,
) -> bool | None:
    """Its truth, or None if that rests on a leaf that has none. `truths` gets its parts' too."""

    def step(node: Formula) -> Generator[Formula, bool | None, bool | None]:
        if not isinstance(node, Junction):
            return leaf(node)
        result: bool | None = node.conjunctive
        for part in node.parts:
            if (truth := (yield part)) is None:
                result = None
            elif truth != node.conjunctive:
                return truth
        return result

    return unwind(step, formula, truths, effort)


def implicant(formula: Formula, truths: Mapping[Formula, bool | None]) -> list[Atom | Quantified]:
    """Leaves whose truth is enough to fix that of an evaluated formula."""
    found, stack, seen = [], [formula], set()
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if not isinstance(node, Junction):
                found.append(node)
            elif truths[node] == node.conjunctive:
                stack += node.parts
            else:
                stack.append(next(part for part in node.parts if truths[part] == truths[node]))
    return found


def leaves(formulas: Iterable[Formula], deep: bool = False) -> list[Atom | Quantified]:
    """Each atom and quantifier once; if `deep`, those within quantifiers too."""
    found: list[Atom | Quantified] = []
    stack, seen = list(formulas)[::-1], set()
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if isinstance(node, Junction):
                stack += reversed(node.parts)
            else:
                found.append(node)
                if deep and isinstance(node, Quantified):
                    stack.append(node.body)
    return found


def atoms(formulas: Iterable[Formula]) -> list[Atom]:
    return [leaf for leaf in leaves(formulas, deep=True) if isinstance(leaf, Atom)]


def is_linear(formula: Formula) -> bool:
    return all(each.polynomial.total_degree == 1 for each in atoms([formula]))


def has_quantifier(formula: Formula) -> bool:
    return any(isinstance(leaf, Quantified) for leaf in leaves([formula]))
