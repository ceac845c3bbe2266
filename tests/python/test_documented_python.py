"""The examples under docs/examples run, and so does the code on the pages about Python."""

import doctest
import inspect
import re
import runpy
from pathlib import Path

import pytest

import tollens
from tollens import plugin
from tollens._plugins import hooks

DOCS = Path(__file__).parents[2] / "docs"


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


@pytest.mark.parametrize("page", ["python.md", "writing-a-theory.md"])
def test_the_sessions_on_a_page_give_what_it_shows(page, monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "examples/tollens-orders")
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", (DOCS / page).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def test_the_tutorial_quotes_its_theory_as_it_is():
    source = (DOCS / "examples/tollens-orders/tollens_orders.py").read_text()
    source += (DOCS / "examples/tollens-orders/test_orders.py").read_text()
    page = (DOCS / "writing-a-theory.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert blocks and [block for block in blocks if block not in source] == []


def public(*classes):
    return [name for each in classes for name in dir(each) if not name.startswith("_")]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("python.md", [*tollens.__all__, *public(tollens.Solver, tollens.Term)]),
        ("hooks.md", [*plugin.__all__, *public(plugin.Theory, plugin.Context, plugin.Batch)]),
        (
            "hooks.md",
            [name for name, _ in inspect.getmembers(hooks) if name.startswith("tollens_")],
        ),
    ],
    ids=["python", "interface", "hooks"],
)
def test_every_public_name_is_in_the_reference(page, names):
    code = " ".join(re.findall(r"`[^`\n]+`", (DOCS / page).read_text()))
    assert sorted(set(names) - set(re.findall(r"\w+", code))) == []
