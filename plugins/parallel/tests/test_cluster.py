"""A real Dask scheduler and workers, as processes on loopback."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest
from workers import eventually, has_ended, let_workers_win, pigeons, solving_under, start

from tollens import Bool, Solver, sat

distributed = pytest.importorskip("distributed", reason="install tollens-parallel[dask]")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, and the processes of its two workers."""
    folder = tmp_path_factory.mktemp("cluster")

    def dask(role, *flags):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *flags]
        command += ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        command += [f"--scheduler-file={folder / 'scheduler.json'}"]
        process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        dask("scheduler", "--port=0")
        workers = [dask("worker", "--nthreads=1", "--no-nanny") for _ in range(2)]
        with distributed.Client(scheduler_file=folder / "scheduler.json", timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, workers


def test_a_rival_on_the_cluster_answers(cluster, monkeypatch):
    let_workers_win(monkeypatch)
    solver = Solver(scheduler=cluster[0])
    assert solver.check(Bool("p")) is sat
    assert solver.model()[Bool("p")] is True
    assert solver.statistics()["parallel.workers"] == 2


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_rivals_on_the_cluster_stop_with_their_client(cluster, tmp_path, ending):
    address, workers = cluster
    eventually(lambda: not solving_under(os.getpid()))
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with start("tollens", "--scheduler", address, "--timeout=100", tmp_path / "hard.cnf") as run:
        rivals = [eventually(lambda w=worker: solving_under(w.pid))[0] for worker in workers]
        run.send_signal(ending)
    eventually(lambda: all(map(has_ended, rivals)))


def test_a_worker_that_lacks_a_plugin_is_named_before_the_work(cluster, tmp_path):
    (record := tmp_path / "extra-2.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: extra\nVersion: 2\n")
    (record / "entry_points.txt").write_text("[tollens]\nextra = extra\n")
    (tmp_path / "extra.py").touch()
    (tmp_path / "easy.cnf").write_text(pigeons(2))
    with start(
        "tollens-batch", "--scheduler", cluster[0], tmp_path, PYTHONPATH=str(tmp_path)
    ) as run:
        output, remarks = run.communicate()
    assert (run.returncode, output) == (2, "")
    assert remarks.count("tcp://127.0.0.1") == remarks.count("has no extra where this machine") == 2


def test_a_batch_is_right_although_a_worker_is_killed(cluster, tmp_path):
    address, workers = cluster
    eventually(lambda: not solving_under(os.getpid()))
    for number in range(4):
        (tmp_path / f"{number}.cnf").write_text(pigeons(7) if number % 2 else "p cnf 1 1\n1 0\n")
    with start("tollens-batch", "--scheduler", address, tmp_path) as run:
        (orphan,) = eventually(lambda: solving_under(workers[0].pid))
        workers[0].kill()
        output, remarks = run.communicate()
    records = sorted(map(json.loads, output.splitlines()), key=lambda record: record["file"])
    assert [record["status"] for record in records] == ["sat", "unsat"] * 2, remarks
    eventually(lambda: has_ended(orphan))
