import re

import pytest
from command import tollens

SCRIPT = """
(declare-fun f (Real) Real) (declare-const x Real) (declare-const y Real)
(assert (< (f x) (f (+ y 1)))) (assert (or (< x y) (> x 3)))
(check-sat)
"""
PHASES = {"start-up", "reading", "passes", "encoding", "search", "model", "model-check"}


def times(text):
    return {name: float(seconds) for name, seconds in re.findall(r":time\.(\S+) ([\d.]+)", text)}


@pytest.mark.parametrize("method", ["nelson-oppen", "shostak"])
def test_the_time_is_split_among_phases_and_theories_and_adds_up(method):
    figures = times(tollens("--stats", "--combination", method, text=SCRIPT).stderr)
    total = figures.pop("total")
    assert figures.keys() == PHASES | {"euf", "lra", method}
    assert sum(figures.values()) == pytest.approx(total, abs=0.001 * len(figures))


def test_theories_are_not_timed_unless_statistics_are_asked_for():
    figures = times(tollens(text=SCRIPT + "(get-info :all-statistics)").stdout)
    assert "search" in figures
    assert figures.keys() <= PHASES
