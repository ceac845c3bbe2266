"""Running the `tollens` command."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "tollens"]


def tollens(*arguments, text=None, **details):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=text or "",
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        **details,
    )


def seeing(folder):
    """The environment of a process that finds the distributions in this folder too."""
    paths = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
