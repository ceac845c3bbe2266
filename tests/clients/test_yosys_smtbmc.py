"""yosys-smtbmc, unchanged, drives `tollens` through the wrapper that the docs show."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest
from manual import ROOT, samples

EXAMPLE = ROOT / "docs/examples/yosys"

pytestmark = pytest.mark.skipif(
    not (shutil.which("yosys") and shutil.which("yosys-smtbmc")),
    reason="yosys is not installed: apt-get install yosys",
)


def model_check(folder, *flags, define=""):
    shutil.copy(EXAMPLE / "fifo.v", folder)
    # The example's wrapper runs this `tollens`, which leaves a mark that no real z3 would.
    spy = folder / "tollens"
    real = Path(sysconfig.get_path("scripts"), "tollens")
    spy.write_text(f'#!/bin/sh\ntouch started\nexec "{real}" "$@"\n')
    spy.chmod(0o755)
    script = f"read_verilog -formal {define} fifo.v; prep -top fifo; write_smt2 -wires fifo.smt2"
    subprocess.run(["yosys", "-q", "-p", script], cwd=folder, check=True)
    path = os.pathsep.join([str(EXAMPLE), str(folder), os.environ["PATH"]])
    done = subprocess.run(
        ["yosys-smtbmc", "-s", "z3", "--noprogress", "-t", "8", *flags, "fifo.smt2"],
        cwd=folder,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (folder / "started").exists()
    return done


@pytest.mark.parametrize("flags", [(), ("-i",), ("--unroll",)], ids=["bmc", "induction", "unroll"])
def test_a_property_that_holds_passes(tmp_path, flags):
    done = model_check(tmp_path, *flags)
    assert "Status: PASSED" in done.stdout, done.stdout + done.stderr
    assert done.returncode == 0


def test_a_property_that_fails_gives_a_waveform_of_the_overflow(tmp_path):
    done = model_check(tmp_path, "--dump-vcd", "trace.vcd", define="-DBUGGY")
    assert "Status: FAILED" in done.stdout, done.stdout + done.stderr
    lines = [line.split() for line in (tmp_path / "trace.vcd").read_text().splitlines()]
    (code,) = [words[3] for words in lines if words[0] == "$var" and words[4] == "count"]
    counts = [int(words[0][1:], 2) for words in lines if words[1:] == [code]]
    assert list(dict.fromkeys(counts)) == [0, 1, 2, 3, 4, 5]


def test_the_documented_commands_run(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLE, tmp_path / "docs/examples/yosys")
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    wrapper, *commands = samples("docs/clients.md", "sh")
    assert wrapper == (EXAMPLE / "z3").read_text()
    done = subprocess.run(
        "".join(commands), shell=True, cwd=tmp_path, capture_output=True, text=True
    )
    assert re.findall(r"Status: (\w+)", done.stdout) == ["PASSED", "PASSED", "FAILED"]
