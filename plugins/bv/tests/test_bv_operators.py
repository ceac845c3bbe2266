"""Each operator's meaning is z3's, and its clauses have exactly that meaning."""

from itertools import product

import pytest
import z3

from tollens import Const, Solver, SortError
from tollens_bv import BitVec, BitVecVal
from tollens_bv.operators import OPERATORS

INDICES = {0: [()], 1: [(0,), (1,), (2,), (7,)], 2: [(0, 0), (2, 1), (2, 0)]}
ON_WORDS = [operator for operator in OPERATORS if "int" not in operator.name]
EACH = pytest.mark.parametrize("operator", ON_WORDS, ids=lambda operator: operator.name)


def applications(operator, width):
    x, y = BitVec("x", width), BitVec("y", width)
    for args, indices in product([(x,), (x, y)], INDICES[operator.indices]):
        try:
            yield operator(*args, indices=indices)
        except SortError:
            continue


def graph(term):
    """Every tuple of arguments, followed by the result."""
    every = product(*(arg.sort.values() for arg in term.args))
    return {(*values, term.op.evaluate(term, *values)) for values in every}


@EACH
def test_the_evaluator_agrees_with_z3(operator):
    equations = []
    for width in 1, 3, 4:
        for term in applications(operator, width):
            for *values, result in graph(term):
                ground = term.with_args([BitVecVal(value, width) for value in values])
                equations.append(f"(= {ground} {term.sort.show(result)})")
    (formula,) = z3.parse_smt2_string(f"(assert (and {' '.join(equations)}))")
    assert len(equations) > 20
    assert z3.is_true(z3.simplify(formula))


@EACH
@pytest.mark.parametrize("abstraction", [0, 1])
def test_the_models_of_the_circuit_are_the_operators_graph(operator, abstraction):
    for width in 1, 3:
        for term in applications(operator, width):
            solver, result = Solver(passes=False, bv_abstraction=abstraction), Const("r", term.sort)
            solver.add(result == term)
            unknowns = [*term.args, result]
            found = {tuple(model[each] for each in unknowns) for model in solver.models(*unknowns)}
            assert found == graph(term)
