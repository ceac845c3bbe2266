"""The public simplex: its values satisfy the bounds, and z3 confirms its conflicts."""

import random

import pytest
import z3

from tollens_lra import Simplex


def random_sum(rng, unknowns, kind):
    if kind == "differences":
        first, second = sorted(rng.sample(unknowns, 2))
        return rng.choice([{first: 1}, {first: 1, second: -1}, {first: 1, second: -1}])
    sizes = [1, 2, 3, 2**31, 2**62 - 1, 2**62, 2**63] if kind == "large" else [1, 2, 3]
    chosen = rng.sample(unknowns, rng.randint(1, 4))
    return {each: rng.choice(sizes) * rng.choice([1, -1]) for each in chosen}


def holds(value, is_upper, number, strict):
    if is_upper:
        return value < number if strict else value <= number
    return value > number if strict else value >= number


@pytest.mark.parametrize("kind", ["small", "large", "differences"])
def test_every_answer_comes_with_evidence(kind):
    answers, symbols = set(), z3.Reals("a b c d e")
    for seed in range(25):
        rng, simplex = random.Random(seed), Simplex()
        unknowns = [simplex.add_unknown() for _ in symbols]
        scopes = [{}]
        for reason in range(1, 40):
            if len(scopes) > 1 or rng.random() < 0.3:
                simplex.push()
                scopes.append({})
            form = random_sum(rng, unknowns, kind)
            bound = rng.random() < 0.5, rng.randint(-6, 6), rng.random() < 0.4
            scopes[-1][reason] = form, bound
            tell = simplex.assert_upper if bound[0] else simplex.assert_lower
            feasible = tell(simplex.define(form), bound[1], reason, strict=bound[2])
            answers.add(feasible := feasible and simplex.check())
            live = {key: each for scope in scopes for key, each in scope.items()}
            if feasible:
                delta = simplex.largest_delta()
                values = [real + steps * delta for real, steps in map(simplex.value, unknowns)]
                for form, bound in live.values():
                    assert holds(sum(form[key] * values[key] for key in form), *bound)
                continue
            oracle = z3.Solver()
            for form, bound in map(live.get, {*simplex.conflict(), *scopes[0]}):
                oracle.add(holds(z3.Sum([form[key] * symbols[key] for key in form]), *bound))
            assert oracle.check() == z3.unsat
            if len(scopes) == 1:
                break
            count = rng.randint(1, len(scopes) - 1)
            simplex.pop(count)
            del scopes[-count:]
    assert answers == {True, False}


def test_an_assignment_is_kept_only_if_the_bounds_hold():
    simplex = Simplex()
    first, second = simplex.add_unknown(), simplex.add_unknown()
    simplex.assert_upper(simplex.define({first: 2, second: 1}), 4)
    assert simplex.check()
    assert simplex.freedom(first) == (None, (2, 0))
    assert simplex.assign({first: (2, 0)})
    assert not simplex.assign({second: (0, 1)})
    assert (simplex.value(first), simplex.value(second)) == ((2, 0), (0, 0))


def test_misuse_is_an_error():
    simplex = Simplex()
    slack = simplex.define({simplex.add_unknown(): 2})
    with pytest.raises(IndexError, match="no variable 7"):
        simplex.value(7)
    with pytest.raises(ValueError, match="is a slack"):
        simplex.define({slack: 1})
    with pytest.raises(ValueError, match="cannot pop"):
        simplex.pop()
