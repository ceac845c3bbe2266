import random
import sys
import threading

import pytest

from tollens import (
    BOOL,
    And,
    Bool,
    Const,
    DeclareSort,
    ForAll,
    FreshConst,
    Function,
    If,
    Not,
    Or,
    SortError,
    substitute,
)
from tollens.plugin import TRUE, binding, subterms

U = DeclareSort("U")
p, q, a, b = Bool("p"), Bool("q"), Const("a", U), Const("b", U)
f = Function("f", U, U)


def test_equal_terms_are_one_object():
    assert And(p, f(a) == b) is And(Bool("p"), Function("f", U, U)(Const("a", U)) == b)
    assert And(p, q) is not And(q, p)
    assert Const("p", U) is not p


def test_a_fresh_constant_differs_from_one_of_the_same_name():
    fresh = FreshConst(BOOL)
    assert Bool("".join(list(fresh.name))) is not fresh


def test_a_term_has_no_truth_value():
    with pytest.raises(TypeError, match=r"write And\(a, b\)"):
        bool(p)


def test_terms_are_keys_of_dicts():
    assert {p: 1, q: 2}[Bool("q")] == 2


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: f(p), r"f takes arguments of sorts \(U\), not \(Bool\)"),
        (lambda: f(a, b), "f takes 1 argument, not 2"),
        (lambda: If(p, a, q), r"ite cannot take 3 arguments of sorts \(Bool U Bool\)"),
        (lambda: a == p, "= cannot take"),
        (lambda: And(p, 3), "Python 3"),
        (lambda: a + b, r"no Python operator \+"),
        (lambda: substitute(p, {p: a}), "another sort"),
    ],
)
def test_ill_sorted_terms_are_refused(build, message):
    with pytest.raises(SortError, match=message):
        build()


def test_python_booleans_convert():
    assert (p & True) is And(p, TRUE)


def test_substitution_is_simultaneous():
    assert substitute(f(a) == b, {a: b, b: a}) is (f(b) == a)


def test_substitution_stops_at_a_binder_of_the_same_variable():
    inner = ForAll(a, f(a) == b)
    (variable,), body, _ = binding(inner)
    assert substitute(And(body, inner), {variable: b}) is And(f(b) == b, inner)


def test_a_deep_term_is_walked_printed_and_freed():
    term, before = a, sys.getrefcount(f)
    for _ in range(100_000):
        term = f(term)
    assert len(subterms([substitute(term, {a: b})])) == 100_001
    assert repr(term).count("(f ") == 100_000
    del term
    assert sys.getrefcount(f) < before + 10


def test_shared_subterms_print_once():
    term = p
    for _ in range(300):
        term = Or(And(term, q), Not(term))
    assert len(repr(term)) < 30_000


def test_threads_agree_on_identity():
    def build(results):
        rng = random.Random(0)
        results += [
            Or(Bool(f"t{rng.randrange(50)}"), Bool(f"t{rng.randrange(50)}")) for _ in range(5000)
        ]

    results = [[] for _ in range(4)]
    threads = [threading.Thread(target=build, args=[each]) for each in results]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert all(len(set(row)) == 1 for row in zip(*results, strict=True))
