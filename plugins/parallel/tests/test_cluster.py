"""A real Dask scheduler and workers, as processes on loopback."""

import json
import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from itertools import count
from shutil import which
from signal import SIGINT, SIGKILL

import pytest
from clauses import pigeonhole
from command import seeing
from workers import eventually, has_ended, let_workers_win, pigeons, solving_under, start

from tollens import Bool, Cnf, Solver, TollensError, __version__, sat, unsat
from tollens_parallel import cubes
from tollens_parallel.cluster import ClusterCrew
from tollens_parallel.crew import Crew

distributed = pytest.importorskip("distributed", reason="install tollens-parallel[dask]")


@contextmanager
def running_cluster(folder, size, *flags, security=None):
    """The scheduler's address, the processes of its workers, and its own."""

    def dask(role, *own):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *own, *flags]
        command += ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
        command += [f"--scheduler-file={found}"]
        process = subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    found = folder / "scheduler.json"
    with ExitStack() as stack:
        scheduler = dask("scheduler", "--port=0")
        workers = [dask("worker", "--nthreads=1", "--no-nanny") for _ in range(size)]
        with distributed.Client(scheduler_file=found, timeout=60, security=security) as client:
            client.wait_for_workers(size, timeout=60)
            address = client.scheduler.address
        yield address, workers, scheduler


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), 3) as running:
        yield running


@pytest.fixture
def cluster(shared_cluster):
    """With the workers that no earlier test has killed."""
    address, workers, _ = shared_cluster
    eventually(lambda: not solving_under(os.getpid()))
    return address, [worker for worker in workers if worker.poll() is None]


def test_a_rival_on_the_cluster_answers(cluster, monkeypatch):
    let_workers_win(monkeypatch)
    solver = Solver(scheduler=cluster[0])
    assert solver.check(Bool("p")) is sat
    assert solver.model()[Bool("p")] is True
    assert solver.statistics()["parallel.workers"] == len(cluster[1])


@pytest.mark.parametrize(("flag", "ending"), [("--no-cubes", SIGINT), ("--cubes", SIGKILL)])
def test_workers_on_the_cluster_stop_with_their_client(cluster, tmp_path, flag, ending):
    address, workers = cluster
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with start(
        "tollens", "--scheduler", address, flag, "--timeout=100", tmp_path / "hard.cnf"
    ) as run:
        rivals = [eventually(lambda w=worker: solving_under(w.pid))[0] for worker in workers]
        run.send_signal(ending)
    eventually(lambda: all(map(has_ended, rivals)))


def test_a_worker_that_lacks_a_plugin_or_has_another_version_is_named_first(cluster, tmp_path):
    (record := tmp_path / "extra-2.dist-info").mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: extra\nVersion: 2\n")
    (record / "entry_points.txt").write_text("[tollens]\nextra = extra\n")
    (tmp_path / "extra.py").touch()
    (newer := tmp_path / "tollens-99.dist-info").mkdir()
    (newer / "METADATA").write_text("Metadata-Version: 2.1\nName: tollens\nVersion: 99\n")
    (tmp_path / "easy.cnf").write_text(pigeons(2))
    with start("tollens-batch", "--scheduler", cluster[0], tmp_path, **seeing(tmp_path)) as run:
        output, remarks = run.communicate()
    assert (run.returncode, output) == (2, "")
    faults = re.findall(r"tcp://127.0.0.1:\d+ has (.*?) where this machine has (\d+)", remarks)
    assert faults == [("no extra", "2"), (f"tollens {__version__}", "99")] * len(cluster[1])


def test_a_batch_is_right_although_a_worker_is_killed(cluster, tmp_path):
    address, workers = cluster
    for number in range(4):
        (tmp_path / f"{number}.cnf").write_text(pigeons(7) if number % 2 else "p cnf 1 1\n1 0\n")
    with start("tollens-batch", "--scheduler", address, tmp_path) as run:
        (orphan,) = eventually(lambda: solving_under(workers[0].pid))
        workers[0].kill()
        workers[0].wait()
        output, remarks = run.communicate()
    records = sorted(map(json.loads, output.splitlines()), key=lambda record: record["file"])
    assert [record["status"] for record in records] == ["sat", "unsat"] * 2, remarks
    eventually(lambda: has_ended(orphan))


def test_cubes_keep_their_solvers_and_are_right_although_a_worker_is_killed(cluster, monkeypatch):
    (address, workers), calls, seen = cluster, count(), set()

    def kill_in_mid_run(crew):
        seen.update(solving_under(os.getpid()))
        if next(calls) == 8:
            victim = next(worker for worker in workers if solving_under(worker.pid))
            victim.kill()
            victim.wait()
        return Crew.receive(crew)

    let_workers_win(monkeypatch)
    monkeypatch.setattr(cubes, "SLICE", 0.002)
    monkeypatch.setattr(ClusterCrew, "receive", kill_in_mid_run)
    solver = Solver(scheduler=address, cubes=True)
    solver.add(Cnf(pigeonhole(7)))
    assert solver.check() is unsat
    assert any(worker.poll() for worker in workers)
    assert len(seen) < 8 < next(calls)
    eventually(lambda: all(map(has_ended, seen)))


def test_a_batch_that_loses_its_scheduler_says_so_and_leaves_no_process(tmp_path):
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with (
        running_cluster(tmp_path, 1) as (address, (worker,), scheduler),
        start("tollens-batch", "--scheduler", address, tmp_path) as run,
    ):
        (child,) = eventually(lambda: solving_under(worker.pid))
        scheduler.kill()
        output, remarks = run.communicate()
        eventually(lambda: has_ended(child))
    assert (run.returncode, output, remarks.count("\n")) == (2, "", 1)
    assert "the cluster failed" in remarks


def test_a_wrong_address_is_an_error_even_for_an_easy_problem():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(TollensError, match=r"cannot reach the scheduler.*refused"):
            Solver(scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}").check()
    with pytest.raises(TollensError, match="HOST:PORT"):
        Solver(scheduler="tcp://").check()


@pytest.mark.skipif(not which("openssl"), reason="install openssl")
def test_the_documented_settings_reach_a_cluster_with_tls(tmp_path):
    certificate, key = str(tmp_path / "own.pem"), str(tmp_path / "own.key")
    make = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=tollens"
    subprocess.run([*make.split(), "-out", certificate, "-keyout", key], capture_output=True)
    flags = [f"--tls-ca-file={certificate}", f"--tls-cert={certificate}", f"--tls-key={key}"]
    security = distributed.Security(
        True, tls_ca_file=certificate, tls_client_cert=certificate, tls_client_key=key
    )
    settings = {
        "DASK_DISTRIBUTED__COMM__REQUIRE_ENCRYPTION": "true",
        "DASK_DISTRIBUTED__COMM__TLS__CA_FILE": certificate,
        "DASK_DISTRIBUTED__COMM__TLS__CLIENT__CERT": certificate,
        "DASK_DISTRIBUTED__COMM__TLS__CLIENT__KEY": key,
    }
    (tmp_path / "easy.cnf").write_text(pigeons(2))
    with (
        running_cluster(tmp_path, 1, "--protocol=tls", *flags, security=security) as (address, *_),
        start("tollens-batch", "--scheduler", address, tmp_path, **settings) as run,
    ):
        assert address.startswith("tls://")
        assert json.loads(run.communicate()[0])["status"] == "unsat"
