"""Hard problems, and watching the processes that tollens-parallel starts."""

import os
import subprocess
import sysconfig
import time
from contextlib import contextmanager
from pathlib import Path

import psutil
from clauses import as_dimacs, pigeonhole

from tollens.plugin import Problem
from tollens_parallel import race

SCRIPTS = Path(sysconfig.get_path("scripts"))


def pigeons(holes):
    return as_dimacs(pigeonhole(holes))


@contextmanager
def start(program, *arguments, **environment):
    """The program must end by itself. If it does not, or the test fails, it is killed."""
    with subprocess.Popen(
        [SCRIPTS / program, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, **environment},
    ) as process:
        try:
            yield process
            process.wait(60)
        finally:
            process.kill()


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def let_workers_win(monkeypatch):
    """Workers start at once, and the solver's own search only waits for them."""

    def stall(problem, pause):
        eventually(problem.budget.exhausted)
        problem.budget.poll()

    monkeypatch.setattr(Problem, "search", stall)
    monkeypatch.setattr(race, "HEAD_START", 0)


def solving_under(pid):
    """The descendants of a process that are running a task."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        try:
            found += [child] * ("tollens_parallel." in " ".join(child.cmdline()))
        except psutil.NoSuchProcess:
            continue
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
