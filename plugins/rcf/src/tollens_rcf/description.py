"""A short formula without quantifiers for a set, read off a decomposition of its space.

The cells are sign-invariant for some polynomials. Where a true and a false cell have the same
signs, more polynomials are needed: those of the projection, and then derivatives, which are enough
by Thom's lemma. Sign conditions that no cell has are free to help (Hong 1992, Brown 1999).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tollens_rcf.cell import Reason
from tollens_rcf.covering import Covering
from tollens_rcf.effort import Effort
from tollens_rcf.formula import (
    ANY,
    EQ,
    GT,
    LT,
    Atom,
    Formula,
    atoms,
    junction,
    negation,
    relation_of,
)
from tollens_rcf.ordering import order_variables
from tollens_rcf.polynomial import Polynomial

_Cell = tuple[tuple[int, ...], bool]  # a sign for each polynomial, and the formula's truth


def describe(formula: Formula, effort: Effort) -> Formula:
    """An equivalent formula that compares polynomials in the free variables with zero."""
    inner = atoms([formula])
    order = order_variables(formula.variables, inner)
    given = [each.polynomial for each in inner if set(each.variables) <= set(order)]
    basis = _factors(given, effort)
    while True:
        cells, found = _decompose(formula, order, basis, effort)
        if len({signs for signs, _ in cells}) == len(cells):
            break
        new = [polynomial for polynomial in found if polynomial not in basis]
        lineage = list(basis)
        while not new:
            assert lineage, "derivatives separate all cells"
            derivatives = [p.derivative(max(p.variables, key=order.index)) for p in lineage]
            lineage = _factors(derivatives, effort)
            new = [polynomial for polynomial in lineage if polynomial not in basis]
        basis += new
    # A product that the formula spoke of may say in one atom what its factors need several for.
    columns = [*basis, *dict.fromkeys(each for each in given if each not in basis)]
    rows = [
        ((*signs, *(_sign(p, basis, signs, effort) for p in columns[len(basis) :])), truth)
        for signs, truth in cells
    ]
    positive = _cover(columns, rows, True, effort)
    negative = negation(_cover(columns, rows, False, effort), effort)
    return min(positive, negative, key=size)


def size(formula: Formula) -> int:
    return sum(4 + len(each.polynomial.body) for each in atoms([formula]))


def _factors(polynomials: Iterable[Polynomial], effort: Effort) -> list[Polynomial]:
    return list({factor: None for each in polynomials for factor in each.factors(effort)})


def _sign(
    product: Polynomial, basis: list[Polynomial], signs: Sequence[int], effort: Effort
) -> int:
    sign = 1
    for factor, multiplicity in product.factors(effort).items():
        sign *= signs[basis.index(factor)] ** multiplicity
    return sign


def _decompose(
    formula: Formula, order: list[int], basis: list[Polynomial], effort: Effort
) -> tuple[list[_Cell], list[Polynomial]]:
    """Every kind of cell that there is, and the polynomials that bound them."""
    covering = Covering(effort)
    cells: dict[_Cell, None] = {}
    found: dict[Polynomial, bool] = {}

    def visit(depth: int) -> Reason | None:
        if depth < len(order):
            return None
        truths: dict[Formula, bool | None] = {}
        truth = bool(covering.evaluate(formula, truths))
        cells[tuple(map(covering.point.sign, basis)), truth] = None
        reason = covering.justify(formula, truths)
        reason.keep(basis)
        reason.closed = False
        return reason

    covering.cover(order, visit, lambda interval: found.update(interval.polynomials))
    return list(cells), list(found)


def _cover(columns: list[Polynomial], rows: list[_Cell], truth: bool, effort: Effort) -> Formula:
    """A disjunction of conjunctions that holds on just the cells with this truth."""
    # For each polynomial and relation, a bit for each cell in which that holds.
    holds = [[0] * (ANY + 1) for _ in columns]
    for place, (signs, _) in enumerate(rows):
        for table, sign in zip(holds, signs, strict=True):
            for relation in range(ANY + 1):
                table[relation] |= bool(relation & relation_of(sign)) << place
    everything = (1 << len(rows)) - 1
    wanted = sum(1 << place for place, row in enumerate(rows) if row[1] == truth)
    hardest = sorted(range(len(columns)), key=lambda c: columns[c].complexity, reverse=True)

    def extent(cube: dict[int, int]) -> int:
        cells = everything
        for column, relation in cube.items():
            cells &= holds[column][relation]
        return cells

    def widened(signs: Sequence[int], choices: Sequence[int]) -> dict[int, int]:
        effort.spend(1 + len(columns) ** 2 // 50)
        cube = {column: relation_of(sign) for column, sign in enumerate(signs)}
        for extra in choices:
            for column in hardest:
                wider = {**cube, column: cube[column] | extra}
                cells = extent(wider)
                if not cells & ~wanted and (extra == ANY or cells != extent(cube)):
                    cube = wider
        for column in hardest:
            if extent({**cube, column: ANY}) == extent(cube):
                cube[column] = ANY
        return {column: relation for column, relation in cube.items() if relation != ANY}

    candidates, reached = [], 0
    for place, (signs, _) in sorted(enumerate(rows), key=lambda row: row[1][0].count(0)):
        if (wanted & ~reached) >> place & 1:
            cubes = [widened(signs, (ANY, EQ, LT, GT)), widened(signs, (EQ, ANY, LT, GT))]
            candidates.append(max(cubes, key=lambda cube: (extent(cube).bit_count(), -len(cube))))
            reached |= extent(candidates[-1])
    for cube in sorted(candidates, key=len, reverse=True):
        others = 0
        for other in candidates:
            others |= 0 if other is cube else extent(other)
        if others == wanted:
            candidates.remove(cube)
    return junction(
        False,
        (junction(True, (Atom(columns[c], r) for c, r in cube.items())) for cube in candidates),
    )
