"""A Dask cluster, as a batch's pool and as a race's crew.

Dask places the tasks, and runs one again elsewhere if its worker dies. It cannot stop a running
task, so each does its work in a process of its own, which is killed when nobody wants the result.
"""

import logging
import pickle
import socket
import warnings
from concurrent.futures import Future
from functools import cache, partial
from importlib import import_module
from importlib.util import find_spec
from math import inf
from threading import Lock, Thread
from time import sleep
from typing import Any
from urllib.parse import urlsplit

from tollens import MissingPluginError, TollensError
from tollens_parallel.child import Exit, run_child
from tollens_parallel.crew import Crew, WorkerProcess
from tollens_parallel.worker import Request

_CONNECTION_SECONDS = 10
_POLL_SECONDS = 0.02


@cache
def check_address(address: str) -> None:
    """What can be told at once, without importing Dask. Only a success is remembered."""
    if find_spec("distributed") is None:
        raise MissingPluginError("a scheduler needs Dask: install tollens-parallel[dask]")
    try:
        parts = urlsplit(address if "://" in address else f"tcp://{address}")
        if parts.scheme in ("tcp", "tls"):
            if not (parts.hostname and parts.port):
                raise ValueError("write it as tcp://HOST:PORT")
            socket.create_connection((parts.hostname, parts.port), _CONNECTION_SECONDS).close()
    except (OSError, ValueError) as error:
        raise TollensError(f"cannot reach the scheduler {address}: {error}") from None


def _connect(address: str) -> tuple[Any, int]:
    """A client, and the number of threads in its cluster."""
    check_address(address)
    distributed = import_module("distributed")
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # it logs tracebacks
    warnings.filterwarnings("ignore", "Sending large graph")
    try:
        client = distributed.Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise TollensError(f"cannot reach the scheduler {address}: {error}") from None
    try:
        if not (threads := sum(client.nthreads().values())):
            raise TollensError(f"the scheduler {address} has no workers: start `dask worker`")
        _compare_plugins(client)
    except BaseException:
        client.close()
        raise
    return client, threads


def _compare_plugins(client: Any) -> None:
    def inventory() -> dict[str, str]:  # nested, so that it travels to a worker without Tollens
        from importlib.metadata import distributions

        return {
            each.name: each.version
            for each in reversed(list(distributions()))
            if each.name == "tollens" or each.entry_points.select(group="tollens")
        }

    ours = inventory()
    faults = [
        f"{worker} has {f'{name} {theirs[name]}' if name in theirs else f'no {name}'} "
        f"where this machine has {version}"
        for worker, theirs in sorted(client.run(inventory).items())
        for name, version in sorted(ours.items())
        if theirs.get(name) != version
    ]
    if faults:
        raise TollensError(f"install the same plugins on every worker: {'; '.join(faults)}")


class ClusterPool:
    def __init__(self, address: str) -> None:
        self._client, self.size = _connect(address)

    def submit(self, task: bytes, seconds: float = inf) -> Future[Exit]:
        ours: Future[Exit] = Future()

        def pass_on(theirs: Any) -> None:
            try:
                ours.set_result(theirs.result())
            except BaseException as error:
                if type(error).__name__ == "KilledWorker":
                    ours.set_result(Exit(-1, b"", "every worker that took it died", 0.0))
                else:
                    cause = str(error).partition("\n")[0] or type(error).__name__
                    ours.set_exception(TollensError(f"the cluster failed: {cause}"))

        theirs = self._client.submit(_run_on_worker, task, seconds, pure=False)
        theirs.add_done_callback(pass_on)
        return ours

    def close(self) -> None:
        self._client.close()


class ClusterCrew(Crew):
    """The parcel is the result of a task, so it goes to each machine once and outlives any."""

    def __init__(self, address: str, size: int | None) -> None:
        self._client, threads = _connect(address)
        super().__init__(size or threads)

    def load(self, parcel: bytes) -> None:
        self._parcel = self._client.submit(bytes, parcel, pure=False)

    def send(self, request: Request) -> None:
        try:
            future = self._client.submit(
                _ask_on_worker, self._parcel, pickle.dumps(request), pure=False
            )
            future.add_done_callback(partial(self._hear, request))
        except Exception:  # the scheduler has gone, and the solver's own search goes on
            self._replies.put((request, None))

    def close(self) -> None:
        super().close()
        self._client.close()

    def _hear(self, request: Request, future: Any) -> None:
        try:
            reply = future.result()
        except BaseException:
            reply = None
        self._replies.put((request, reply))


# The rest runs on Dask's workers.


def _current_task() -> tuple[Any, Any]:
    """And its worker."""
    worker = import_module("distributed").get_worker()
    return worker.state.tasks[worker.get_current_task()], worker


def _is_closing(worker: Any) -> bool:
    """As it is once it has lost its scheduler. It then waits for its tasks to end."""
    return worker.status.name in ("closing", "closed", "failed")


def _run_on_worker(task: bytes, seconds: float) -> Exit:
    own, worker = _current_task()
    ended = run_child(task, lambda: own.state == "cancelled" or _is_closing(worker), seconds)
    if _is_closing(worker):  # being stopped must not pass for a timeout
        raise import_module("distributed").Reschedule
    return ended


_idle: dict[Any, list[WorkerProcess]] = {}  # by the task that gave the parcel
_idle_lock = Lock()


def _ask_on_worker(parcel: bytes, request: bytes) -> bytes | None:
    own, worker = _current_task()
    (source,) = own.dependencies
    with _idle_lock:
        process = _idle[source].pop() if _idle.get(source) else None
    if process is None:
        process = WorkerProcess()
        Thread(target=_close_when_released, args=[source, worker, process], daemon=True).start()
    reply = process.ask(parcel, request)
    with _idle_lock:
        if reply is not None and source.state == "memory":
            _idle.setdefault(source, []).append(process)
    return reply


def _close_when_released(source: Any, worker: Any, process: WorkerProcess) -> None:
    """Dask releases the parcel once its client has closed or died."""
    while source.state == "memory" and not _is_closing(worker):
        sleep(_POLL_SECONDS)
    with _idle_lock:
        _idle.pop(source, None)
    process.close()
