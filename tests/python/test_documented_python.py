"""The examples under docs/examples run, and the tutorial quotes its own."""

import re
import runpy

import pytest
from manual import ROOT, samples

DOCS = ROOT / "docs"


@pytest.fixture
def output(capsys):
    def run(example):
        runpy.run_path(str(DOCS / "examples" / example), run_name="__main__")
        return capsys.readouterr().out.splitlines()

    return run


def test_the_quasigroup_is_completed(output):
    *rows, total = output("quasigroup.py")
    square = [row.split() for row in rows]
    assert all(sorted(line) == list("12345") for line in [*square, *zip(*square, strict=True)])
    assert (square[0][0], square[3][2], total) == ("1", "2", "completions: 2")


def test_the_job_shop_gets_its_shortest_schedule(output):
    *rows, total = output("job_shop.py")
    steps = [row.split() for row in rows]
    busy = [(who, hour) for *both, a, b in steps for who in both for hour in range(int(a), int(b))]
    assert len(busy) == len(set(busy)) == 2 * 21
    assert total == "makespan: 11"


def test_the_bit_tricks_are_proved_and_the_naive_average_overflows(output):
    *proved, refuted = output("bit_trick.py")
    assert [line.partition(": ")[2] for line in proved] == ["proved"] * 3
    assert sum(map(int, re.findall(r"=(\d+)", refuted))) >= 2**32


def test_the_model_check_finds_the_race_and_clears_the_fix(output):
    lines = output("bounded_model_check.py")
    assert lines[0] == "in two steps: both hold the lock after 4 moves"
    assert lines[-2:] == ["  holding holding", "in one step: safe for 8 moves"]


def test_the_tutorial_quotes_its_theory_as_it_is():
    source = (DOCS / "examples/tollens-orders/tollens_orders.py").read_text()
    source += (DOCS / "examples/tollens-orders/test_orders.py").read_text()
    source += (DOCS / "examples/tollens-orders/pyproject.toml").read_text()
    page = DOCS / "writing-a-theory.md"
    blocks = samples(page, "python") + samples(page, "toml")
    assert blocks and [block for block in blocks if block not in source] == []
