"""The solvers to compare, and measuring one run of one of them."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

_BINDINGS = Path(__file__).with_name("bindings.py")
_ANSWER = re.compile(r"^(?:s )?(sat|unsat|unknown)(?:isfiable)?\s*$", re.I | re.M)

SMT_PEERS = {
    "z3": ["z3"],
    "yices": ["yices-smt2"],
    "cvc5": [sys.executable, str(_BINDINGS), "cvc5"],
    "bitwuzla": [sys.executable, str(_BINDINGS), "bitwuzla"],
}
SAT_PEERS = {"minisat": ["minisat", "-verb=0"], "cadical": ["cadical", "-q", "-n"]}
COMMANDS = {"tollens": ["tollens"], **SMT_PEERS, **SAT_PEERS}


class Run(NamedTuple):
    answers: tuple[str, ...]
    seconds: float
    megabytes: float
    finished: bool

    @property
    def solved(self):
        return self.finished and bool(self.answers) and "unknown" not in self.answers


def is_installed(name):
    program = COMMANDS[name][0]
    return bool(find_spec(name) if program == sys.executable else shutil.which(program))


def command_for(name, path):
    """Two of the peers need a flag before they take a second check."""
    incremental = name in ("yices", "cvc5") and path.read_bytes().count(b"(check-sat") > 1
    return [*COMMANDS[name], *(["--incremental"] if incremental else []), str(path)]


def measure(command, limit):
    """Wall time and peak memory of the whole process, which is killed at the limit."""
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        signal.signal(signal.SIGALRM, lambda *_: os.kill(process.pid, signal.SIGKILL))
        signal.setitimer(signal.ITIMER_REAL, limit)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        signal.setitimer(signal.ITIMER_REAL, 0)
        output.seek(0)
        text = output.read()
    answers = tuple(answer.lower() for answer in _ANSWER.findall(text))
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(answers, seconds, megabytes, seconds < limit and "(error" not in text)
