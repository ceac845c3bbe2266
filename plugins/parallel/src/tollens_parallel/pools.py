"""Where a batch's tasks run. Closing a pool stops them all."""

from concurrent.futures import Future, ThreadPoolExecutor
from math import inf
from threading import Event
from typing import Protocol

from tollens_parallel.child import Exit, run_child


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
