"""Each file under problems/ has an `expect:` line with the answer to each of its checks."""

import re
from pathlib import Path

import pytest
from command import tollens

PROBLEMS = sorted(Path(__file__).parent.glob("problems/*/*"))
ANSWER = re.compile(r"^(?:s )?(sat|unsat|unknown)(?:isfiable)?$", re.MULTILINE | re.IGNORECASE)


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.name)
def test_the_command_gives_the_expected_answers(path):
    expected = re.search(r"^[;c] expect:(.*)$", path.read_text(), re.MULTILINE)[1].split()
    run = tollens(path)
    assert [answer.lower() for answer in ANSWER.findall(run.stdout)] == expected, run
    assert "(error" not in run.stdout
