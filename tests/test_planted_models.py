"""Nothing checks `unsat`, so these problems are built around a known model.

Each grows a pool of terms, and asserts facts that hold in the model: mostly equations between terms
whose values happen to agree, which leave rewrites and lemmas the least room. No oracle is needed,
so they reach wide words, long strings and irrational points. Give a range of seeds to run more:

    python tests/test_planted_models.py strings 0 5000
"""

import random
import sys
from collections import Counter, defaultdict
from fractions import Fraction

import pytest

import tollens_bv as bv
import tollens_sets as sets
import tollens_strings as strings
from tollens import BOOL, Const, Function, If, Or, Solver, unsat
from tollens._models.evaluator import Evaluator
from tollens.plugin import value_term
from tollens_datatypes import Constructor, Datatype, DatatypeValue, Is, Selector
from tollens_lia import INT, IntVal
from tollens_lra import REAL
from tollens_rcf import root_of

TREE = Datatype("Tree", leaf={}, mark={"flag": BOOL}, fork={"left": "Tree", "right": "Tree"})


def words(rng, pick):
    width = rng.choice([3, 8, 16, 33])
    sort, half = bv.BitVecSort(width), width // 2
    edges = [0, 1, 2, 3, 1 << half, 1 << width - 1, (1 << width) - 1, rng.getrandbits(width)]

    def grow():
        a, b, c, k = pick(sort), pick(sort), pick(sort), rng.choice(edges)
        low = rng.randrange(width - half)
        field = bv.Extract(low + half - 1, low, a)
        return rng.choice(
            [
                *(a + b, a - b, a + k, a * k, a * b, a * (b + c), -a, ~a, a + b + c),
                *(a // b, a % b, a // k, a % k, a - a // b * b, bv.SignedRem(a, b)),
                *(a & b, a | k, a & k, a ^ b, a ^ k, a << b, a << 1, a >> 2, 1 << a),
                *(bv.SignedShiftRight(a, b), bv.SignedMod(a, b), bv.SignedDiv(a, b)),
                *(field, bv.ZeroExtend(width - half, field), bv.SignExtend(width - half, field)),
                *(bv.Concat(field, bv.Extract(width - half - 1, 0, b)), bv.RotateLeft(2, a)),
                *(If(pick(BOOL), a, b), If(pick(BOOL), a + 1, a), If(a == b, c, k)),
                *(
                    a < b,
                    a <= k,
                    a + b < a,
                    a < b + 1,
                    bv.SignedLess(a, b),
                    bv.SignedLess(a - 1, b),
                ),
            ]
        )

    return {sort: rng.choices(edges, k=rng.randint(2, 6))}, grow


def language(rng, text, depth):
    if not depth:
        letters = strings.Range(*rng.choice(["ab", "09", "bb"]))
        return rng.choice([strings.Re(text()), strings.Re(text()), letters, strings.AnyChar()])
    a, b = language(rng, text, depth - 1), language(rng, text, rng.randrange(depth))
    loop = strings.Loop(a, rng.randrange(3), rng.randint(1, 5))
    around = strings.AnyString() + a + strings.AnyString()
    return rng.choice([a + b, a | b, a - b, ~a, strings.Star(a | b), strings.Plus(a), loop, around])


def texts(rng, pick):
    s, unit = strings, rng.choice(["a", "ab", "aab", "01"])
    samples = ["", "a", "b", unit, unit * 2, unit * 3 + "a", unit * 7, "b" + unit, "10", "007"]

    def grow():
        a, b, c = (pick(s.STRING) for _ in "abc")
        k, i, n = rng.choice(samples), pick(INT), rng.choice([pick(INT), rng.randrange(4)])
        known = language(rng, lambda: rng.choice(samples[:5]), rng.randint(1, 3))
        return rng.choice(
            [
                *[a + b, b + a, a + k, k + a, a + k + b, s.InRe(a, known), s.InRe(a + b, known)]
                * 3,
                *(s.Substring(a, n, i), a[n], s.Replace(a, b, c), s.Replace(a, k, b)),
                *(s.ReplaceAll(a, k, b), s.ReplaceAll(a, b, k), s.Replace(a, known, k)),
                *(s.ReplaceAll(a, known, k), s.InRe(a, language(rng, lambda: b, 2))),
                *(s.Length(a), s.Length(a) - n, i + 1, i < n, s.IndexOf(a, b, n), s.IndexOf(a, k)),
                *(s.Contains(a, b), s.Contains(a, k), s.PrefixOf(a, b), s.SuffixOf(k, a), a < b),
                *(s.StrToInt(a), s.IntToStr(i), s.ToCode(a), s.FromCode(i), If(pick(BOOL), a, b)),
            ]
        )

    return {s.STRING: rng.choices(samples, k=rng.randint(2, 4)), INT: [rng.randint(-1, 3)]}, grow


def reals(rng, pick):
    root, other = root_of([-2, 0, 1], 2), root_of([-1, -1, 0, 1], 1)
    samples = [*map(Fraction, (0, 1, -1, 2, "1/2")), root, -root, root + 1, 1 / root, other]

    def grow():
        a, b, k = pick(REAL), pick(REAL), rng.randint(-2, 3)
        return rng.choice([a * b, a * a, a * b + k, a + b, a - b, k * a, a * a - b, a < b, a <= k])

    return {REAL: rng.choices(samples, k=rng.randint(2, 4))}, grow


def collections(rng, pick):
    element = rng.choice([INT, bv.BitVecSort(2)])
    sort, weight = sets.SetSort(element), Function("weight", sets.SetSort(element), INT)
    samples = [frozenset(rng.sample(range(4), rng.randint(0, 4))) for _ in range(4)]

    def grow():
        a, b, x = pick(sort), pick(sort), pick(element)
        return rng.choice(
            [
                *(a | b, a & b, a - b, sets.Insert(x, a), sets.Singleton(x), If(pick(BOOL), a, b)),
                *(sets.Member(x, a), a <= b, a < b, x + 1, weight(a)),
                *(
                    sets.Card(a),
                    sets.Card(a - b),
                    sets.Card(a) < sets.Card(b),
                    sets.Card(a) + IntVal(1),
                ),
            ]
        )

    return {sort: rng.choices(samples, k=3), element: rng.choices(range(4), k=2)}, grow


def trees(rng, pick):
    fork, mark = Constructor(TREE, "fork"), Constructor(TREE, "mark")
    left, right, flag = (Selector(TREE, name) for name in ("left", "right", "flag"))
    samples = [DatatypeValue(TREE, "leaf"), DatatypeValue(TREE, "mark", True)]
    for _ in range(4):
        samples.append(DatatypeValue(TREE, "fork", *rng.choices(samples, k=2)))

    def grow():
        a, b = pick(TREE), pick(TREE)
        tester = Is(a, rng.choice(["leaf", "mark", "fork"]))
        return rng.choice(
            [fork(a, b), mark(pick(BOOL)), left(a), right(a), flag(a), tester, If(pick(BOOL), a, b)]
        )

    return {TREE: rng.choices(samples, k=4)}, grow


THEORIES = {"bv": words, "strings": texts, "rcf": reals, "sets": collections, "datatypes": trees}


def planted(theory, seed):
    """Formulas that have a model."""
    rng, pool = random.Random(f"{theory} {seed}"), defaultdict(list)
    unknowns, grow = THEORIES[theory](rng, lambda sort: rng.choice(pool[sort][:4] + pool[sort]))
    values = {
        Const(f"{sort.theory}{place}", sort): value
        for sort, own in {BOOL: [rng.random() < 0.5], **unknowns}.items()
        for place, value in enumerate(own)
    }
    evaluate, alike, facts = Evaluator(values, {}, {}), defaultdict(list), []
    for term in [*values, *[None] * rng.randint(5, 14 if theory == "rcf" else 40)]:
        term = grow() if term is None else term
        value = evaluate(term)
        if term.sort is BOOL:
            facts.append(term if value else ~term)
        elif twins := alike[term.sort, value]:
            facts.append(term == rng.choice(twins))
        elif rng.random() < 0.4:
            facts.append(term == value_term(value, term.sort))
        elif pool[term.sort]:
            facts.append(term != rng.choice(pool[term.sort]))
        alike[term.sort, value].append(term)
        pool[term.sort].append(term)
    share = rng.choice([0.3, 0.6, 1])
    kept = [fact for fact in facts if rng.random() < share]
    return [Or(fact, ~rng.choice(kept)) if rng.random() < 0.15 else fact for fact in kept]


def answers(theory, seeds):
    found = Counter()
    for seed in seeds:
        solver = Solver(timeout=0.5, bv_truth_table=False, bv_local_search=0, passes=seed % 4 > 0)
        solver.add(planted(theory, seed))
        answer = solver.check()
        assert answer is not unsat, (theory, seed, solver.assertions)
        assert "a bug" not in (solver.reason_unknown or ""), (theory, seed, solver.reason_unknown)
        found[str(answer)] += 1
    return found


@pytest.mark.parametrize("theory", THEORIES)
def test_a_problem_with_a_planted_model_is_never_refuted(theory):
    assert answers(theory, range(30))["sat"] >= 15


if __name__ == "__main__":
    print(answers(sys.argv[1], range(int(sys.argv[2]), int(sys.argv[3]))))
