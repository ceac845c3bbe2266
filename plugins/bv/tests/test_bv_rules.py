"""Each rule and each law, on every assignment to its constants, at small widths."""

from functools import cache
from itertools import product

import pytest

from tollens import Bool, If
from tollens._budget import Budget
from tollens._models.evaluator import Evaluator
from tollens._passes.rewriter import Rewriter
from tollens.plugin import EQ, ITE, subterms
from tollens_bv import BitVec, BitVecVal, Concat, Extract, SignExtend, ZeroExtend
from tollens_bv import operators as op
from tollens_bv.abstraction import laws
from tollens_bv.rewrite import RULES
from tollens_bv.rules import derived

P, Q = Bool("p"), Bool("q")
UNARY = [op.BVNOT, op.BVNEG, op.BVNEGO, op.BVREDOR, op.BVREDAND]


@cache
def evaluators(constants):
    every = product(*(constant.sort.values() for constant in constants))
    return [Evaluator(dict(zip(constants, values, strict=True)), {}, {}) for values in every]


def table(term, over):
    constants = sorted((t for t in subterms([over]) if t.is_constant), key=lambda t: t.id)
    return [evaluate(term) for evaluate in evaluators(tuple(constants))]


def operands(width):
    """Every value, and terms of each shape that some rule looks for, in normal form."""
    x, y = BitVec("x", width), BitVec("y", width)
    values = [BitVecVal(value, width) for value in range(2**width)]
    terms = [x, y, ~x, ~y, -x, x + 1, y - 1, x + y, x - y, x ^ y, x ^ 1, x % y, 1 << y]
    terms += [If(P, x, y), If(P, x, 1), If(Q, y, x), If(P, values[1], 0)]
    if width > 1:
        low, top = Extract(width - 2, 0, x), Extract(width - 1, width - 1, x)
        terms += [3 * x, 2 * y, x * y, x << 1, ZeroExtend(1, low), ZeroExtend(width - 1, top)]
        terms += [SignExtend(1, low), SignExtend(1, Extract(width - 1, 1, y)), Concat(low, top)]
        terms += [Concat(BitVecVal(1, 1), low), ZeroExtend(1, low) + 1, top]
    return [t for t in dict.fromkeys(map(Rewriter(Budget()), values + terms)) if t.sort is x.sort]


def applications(operator, width):
    terms = operands(width)
    if RULES[operator][0].__module__ == derived.__name__:
        terms = terms[2**width :][:2]
    if operator is ITE:
        x, y = BitVec("x", width), BitVec("y", width)
        conditions = map(Rewriter(Budget()), [P, x == y, Extract(0, 0, x) == 1])
        choices = [t for t in terms if not t.args or t.op in (ITE, op.BVADD)]
        return [If(*args) for args in product(conditions, choices, choices)]
    if operator is op.EXTRACT:
        return [Extract(h, low, t) for t in terms for h in range(width) for low in range(h + 1)]
    if operator.indices:
        counts = range(operator is op.REPEAT, 2 * width + 1)
        return [operator(term, indices=(count,)) for term in terms for count in counts]
    if operator is op.CONCAT:
        terms += [Extract(place, place, BitVec("x", width)) for place in range(width)]
        terms = [*terms[:2], *terms[2**width :]]
        return [
            Concat(*args, *more) for args in product(terms, repeat=2) for more in ([], terms[1:2])
        ]
    return [operator(*args) for args in product(terms, repeat=1 if operator in UNARY else 2)]


@pytest.mark.parametrize(
    "operator",
    [each for each in RULES if "int" not in each.name],
    ids=lambda operator: operator.name,
)
def test_each_rule_fires_and_keeps_the_meaning(operator):
    fired, normal_form = set(), Rewriter(Budget())
    for width in 1, 2, 3:
        for term in applications(operator, width):
            if all(arg.is_value for arg in term.args):
                continue
            for rule in RULES[operator]:
                if (result := rule(term)) is not None:
                    fired.add(rule)
                    assert table(result, term) == table(term, term), (rule.__name__, term, result)
                    assert table(normal_form(term), term) == table(term, term), term
                    break
    evaluators.cache_clear()
    assert fired == set(RULES[operator])


def test_every_operator_has_rules():
    assert set(RULES) == {*op.OPERATORS, EQ, ITE}


@pytest.mark.parametrize("operator", [op.BVMUL, op.BVUDIV, op.BVUREM], ids=str)
@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_the_laws_of_an_abstracted_term_are_valid(operator, width):
    term = operator(BitVec("x", width), BitVec("y", width))
    for law in laws(term):
        assert all(table(law, term)), law
