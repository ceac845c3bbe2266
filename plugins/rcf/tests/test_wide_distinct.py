import pytest
from scripts import replies

UNKNOWNS = (
    "(declare-const x Real) (declare-const y Real) (declare-const n Int) (declare-const m Int)"
)


@pytest.mark.parametrize(
    ("assertion", "expected"),
    [
        ("(and (= (* x x) 2) (distinct x (* x y) 2.5 y))", "sat"),
        ("(and (= (* x x) 1) (distinct x y 1 (- 1)))", "unsat"),
        ("(and (= (* x x) 2) (> y 5) (not (distinct x y 1 2)))", "unsat"),
        ("(and (= (* x x) 2) (not (distinct x y 1 2)))", "sat"),
        ("(and (= (* x x) (to_real n)) (distinct n m 0 1 4))", "sat"),
        ("(and (= (* x x) (to_real n)) (< n 2) (distinct n m 0 1))", "unsat"),
    ],
)
def test_a_wide_distinct_binds_beside_products(assertion, expected):
    assert replies(f"{UNKNOWNS} (assert {assertion}) (check-sat)", timeout=60) == [expected]
