"""Cheap simplifications of formulas, after Dolzmann and Sturm (1997)."""

from __future__ import annotations

import math
from collections.abc import Generator

from flint import fmpq

from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    ANY,
    EQ,
    FALSE,
    GE,
    GT,
    LT,
    NE,
    TRUE,
    Atom,
    Formula,
    Junction,
    atom,
    junction,
    mirrored,
    unwind,
)
from tollens_rcf.polynomial import ONE, Polynomial, constant


def factored(polynomial: Polynomial, relation: int, effort: Effort) -> Formula:
    """A sign condition, without repeated factors or those that are plainly positive."""
    if polynomial.total_degree <= 1:
        return atom(polynomial, relation)
    zero_holds, parts, odd = bool(relation & EQ), [], []
    for factor, multiplicity in polynomial.factors(effort).items():
        possible = _evident_signs(factor)
        if multiplicity % 2 and possible == ANY and relation not in (EQ, NE):
            odd.append(factor)
        elif possible & EQ:
            parts.append(atom(factor, EQ if zero_holds else NE))
    if relation not in (EQ, NE):
        signs = relation if polynomial.leading > 0 else mirrored(relation)
        parts.append(atom(math.prod(odd, start=ONE), signs))
    return junction(not zero_holds, parts)


def _evident_signs(factor: Polynomial) -> int:
    if all(c > 0 and all(e % 2 == 0 for _, e in monomial) for monomial, c in factor.terms):
        return GE if factor.terms[-1][0] else GT
    return ANY


def in_context(formula: Formula, effort: Effort) -> Formula:
    """Without the atoms that others beside them, or one junction further out, decide."""

    def step(node: Formula) -> Generator[Formula, Formula, Formula]:
        if not isinstance(node, Junction):
            return node
        parts = []
        for part in node.parts:
            parts.append((yield part))
        effort.spend()
        merged = junction(node.conjunctive, parts)
        return _pruned(merged) if isinstance(merged, Junction) else merged

    return unwind(step, formula, {}, effort)


def _split(polynomial: Polynomial) -> tuple[Polynomial, fmpq]:
    """A primitive polynomial with no constant term, and the value of it at which this is zero."""
    monomial, offset = polynomial.terms[-1]
    if monomial:
        return polynomial, fmpq(0)
    rest = polynomial - constant(offset)
    return rest.primitive, -offset * rest.primitive.leading / rest.leading


def _pruned(node: Junction) -> Formula:
    # A part of a disjunction matters only where the other parts are false.
    flip = 0 if node.conjunctive else ANY
    facts: dict[Polynomial, dict[fmpq, int]] = {}
    for part in node.parts:
        if isinstance(part, Atom):
            base, threshold = _split(part.polynomial)
            facts.setdefault(base, {})[threshold] = part.relation ^ flip

    def decided(leaf: Formula, own: bool) -> Formula:
        if not isinstance(leaf, Atom):
            return leaf
        (base, threshold), possible = _split(leaf.polynomial), ANY
        for other, relation in facts.get(base, {}).items():
            if other == threshold:
                possible &= ANY if own else relation
            elif not relation & (GT if other < threshold else LT):
                possible &= LT if other < threshold else GT
        if possible & leaf.relation in (0, possible):
            if own:
                del facts[base][threshold]  # or two atoms could each excuse the other
            return TRUE if possible & leaf.relation else FALSE
        return leaf

    parts = [decided(part, True) for part in node.parts]
    for place, part in enumerate(parts):
        if isinstance(part, Junction) and part.parts:
            parts[place] = junction(part.conjunctive, (decided(each, False) for each in part.parts))
    return junction(node.conjunctive, parts)
