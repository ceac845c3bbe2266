"""Building the distributions, and installing them into empty environments."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def uv(*arguments):
    run = subprocess.run(
        [sys.executable, "-m", "uv", "--no-config", *map(str, arguments)],
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr


def build(folder, output, *flags):
    """The wheel of one distribution. With no flags, it is built from its sdist."""
    uv("build", "--no-sources", "--python", sys.executable, "--out-dir", output, *flags, folder)
    (wheel,) = output.glob("*.whl")
    return wheel


class Environment:
    def __init__(self, folder):
        self.folder = folder
        uv("venv", "--python", sys.executable, folder)

    def install(self, *wheels):
        uv("pip", "install", "--python", self.folder, *wheels)

    def tollens(self, *arguments, text=""):
        command = [self.folder / "bin/tollens", *arguments]
        return subprocess.run(command, input=text, capture_output=True, text=True, cwd=self.folder)
