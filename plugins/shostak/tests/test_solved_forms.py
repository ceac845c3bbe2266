"""The solved forms against z3, on systems of equations that grow and shrink."""

import random
from collections import Counter
from itertools import combinations

import pytest
from scripts import z3_answers

from tollens import Const, simplify
from tollens_shostak.forms import SolvedForms

lra, lia = pytest.importorskip("tollens_lra"), pytest.importorskip("tollens_lia")


def is_satisfiable(unknowns, facts):
    declarations = "".join(f"(declare-const {each} {each.sort})" for each in unknowns)
    assertions = "".join(f"(assert {fact})" for fact in facts)
    return z3_answers(f"{declarations}{assertions}(check-sat)") == ["sat"]


@pytest.mark.parametrize("sort", [lra.REAL, lia.Int("n").sort], ids=str)
def test_conflicts_and_collisions_are_exactly_what_follows_and_name_enough(sort):
    unknowns, seen = [Const(f"x{n}", sort) for n in range(4)], Counter()
    for seed in range(12):
        rng, undo, equations = random.Random(seed), [], {}
        forms = SolvedForms(lra.LraTheory, undo.append, Counter())
        for unknown in unknowns:
            forms.track(unknown)
        for literal in range(1, 7):
            x, y, z = rng.sample(unknowns, 3)
            left = simplify(rng.choice([1, 1, 2, 6]) * x)
            right = rng.choice([y, simplify(rng.choice([1, 4]) * y - rng.randrange(3) * z + 1)])
            mark, equations[literal] = len(undo), left == right
            conflict = forms.assume(left, right, frozenset([literal]))
            assert (conflict is None) == is_satisfiable(unknowns, equations.values())
            if conflict is not None:
                seen["conflicts"] += 1
                assert not is_satisfiable(unknowns, map(equations.get, conflict))
            for one, other, reasons in forms.collisions:
                seen["collisions"] += 1
                assert not is_satisfiable(unknowns, [one != other, *map(equations.get, reasons)])
            forms.collisions.clear()
            if conflict is not None or rng.random() < 0.2:
                del equations[literal]
                while len(undo) > mark:
                    undo.pop()()
        for one, other in combinations(unknowns, 2):
            may_differ = is_satisfiable(unknowns, [one != other, *equations.values()])
            assert forms.are_equal(one, other) != may_differ
    assert min(seen["conflicts"], seen["collisions"]) > 3
