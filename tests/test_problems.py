"""Each file under problems/ has an `expect:` line with the answer to each of its checks."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from command import tollens

PROBLEMS = sorted(Path(__file__).parent.glob("problems/*/*"))
ANSWER = re.compile(r"^(?:s )?(sat|unsat|unknown)(?:isfiable)?$", re.MULTILINE | re.IGNORECASE)
TIMES = re.compile(r":time\.\S+ [0-9.]+")


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.name)
def test_the_command_gives_the_expected_answers(path):
    expected = re.search(r"^[;c] expect:(.*)$", path.read_text(), re.MULTILINE)[1].split()
    run = tollens(path)
    assert [answer.lower() for answer in ANSWER.findall(run.stdout)] == expected, run
    assert "(error" not in run.stdout


def test_the_output_depends_on_neither_hashes_nor_addresses():
    program = """if True:
        import os, pathlib, sys
        litter = [bytearray(size % 97) for size in range(int(os.environ["PYTHONHASHSEED"]))][::2]
        from tollens import run_smtlib
        for name in sys.argv[1:]:
            text = pathlib.Path(name).read_text().replace("(exit)", "")
            print(run_smtlib(text + "(get-info :all-statistics)", seed=7))
    """
    command = [sys.executable, "-c", program, *(p for p in PROBLEMS if p.suffix == ".smt2")]
    first, second = (
        subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": seed}, text=True)
        for seed in ("1", "5003")
    )
    assert ":decisions" in first
    assert TIMES.sub("", first) == TIMES.sub("", second)
