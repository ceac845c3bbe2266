"""A wide `distinct` in terms of equalities."""

from itertools import combinations

from tollens._terms.boolean import AND, EQ, FALSE, NOT, OR
from tollens._terms.operator import FreshConst
from tollens._terms.term import Term


def _equal(left: Term, right: Term) -> Term:
    return EQ(left, right) if left.id < right.id else EQ(right, left)


def pairwise(distinct: Term) -> Term:
    """An equivalent formula, of quadratic size."""
    return AND(*(NOT(_equal(*pair)) for pair in combinations(distinct.args, 2)))


def collision(distinct: Term) -> Term:
    """A formula of linear size that can be made true exactly when two arguments are equal."""
    witness = FreshConst(distinct.args[0].sort, "collision")
    earlier, second_hits = FALSE, []
    for arg in distinct.args:
        hit = _equal(arg, witness)
        second_hits.append(AND(earlier, hit))
        earlier = OR(earlier, hit)
    return OR(*second_hits)
