"""What scripts and Python programs can say about integers."""

from scripts import replies


def test_a_numeral_is_an_int_where_the_logic_has_both_sorts():
    script = "(set-logic QF_LIRA)(define-fun n () Int 7)(check-sat)(get-value (n))"
    assert replies(script) == ["sat", "((n 7))"]
