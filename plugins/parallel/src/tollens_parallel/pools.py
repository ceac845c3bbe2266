"""Where tasks run: on this machine, or on a Dask cluster. Closing a pool stops all its tasks."""

import logging
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from math import inf
from threading import Event
from typing import Any, Protocol

from tollens import MissingPluginError, TollensError
from tollens_parallel.child import Exit, run_child

_CONNECTION_SECONDS = 10


class Pool(Protocol):
    size: int
    """How many tasks it runs at once."""

    def submit(self, task: bytes, seconds: float = inf) -> Future[Exit]: ...

    def close(self) -> None: ...


class Processes:
    def __init__(self, size: int) -> None:
        self.size = size
        self._threads, self._closed = ThreadPoolExecutor(size), Event()

    def submit(self, task: bytes, seconds: float = inf) -> Future[Exit]:
        return self._threads.submit(run_child, task, self._closed.is_set, seconds)

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)


class Cluster:
    """Dask places the tasks, and runs one again elsewhere if its worker dies."""

    def __init__(self, address: str) -> None:
        try:
            distributed = import_module("distributed")
        except ImportError:
            raise MissingPluginError(
                "a scheduler needs Dask: install tollens-parallel[dask]"
            ) from None
        logging.getLogger("distributed.client").setLevel(logging.ERROR)
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECTION_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise TollensError(f"cannot reach the scheduler {address}: {error}") from None
        try:
            self.size: int = sum(self._client.nthreads().values())
            if not self.size:
                raise TollensError(f"the scheduler {address} has no workers: start `dask worker`")
            _compare_plugins(self._client)
        except BaseException:
            self.close()
            raise

    def submit(self, task: bytes, seconds: float = inf) -> Future[Exit]:
        ours: Future[Exit] = Future()

        def pass_on(theirs: Any) -> None:
            try:
                ours.set_result(theirs.result())
            except BaseException as error:
                if type(error).__name__ == "KilledWorker":
                    ours.set_result(Exit(-1, b"", "every worker that took it died", 0.0))
                else:
                    ours.set_exception(TollensError(f"the cluster failed: {error!r}"))

        theirs = self._client.submit(_run_on_worker, task, seconds, pure=False)
        theirs.add_done_callback(pass_on)
        return ours

    def close(self) -> None:
        self._client.close()


def _run_on_worker(task: bytes, seconds: float) -> Exit:
    """Dask cannot stop a running task. It only marks one whose client has closed or died."""
    worker = import_module("distributed").get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    return run_child(task, lambda: state.state == "cancelled", seconds)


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
