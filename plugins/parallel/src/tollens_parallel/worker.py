"""A worker: it holds one problem, and answers requests with a search that it keeps between them.

In a process of its own, the parcel and then each request arrive on standard input. That pipe is
also a lifeline: when the parent dies, however it dies, the worker reads the end of it and exits.
"""

import gc
import os
import pickle
import sys
from collections.abc import Hashable
from math import inf
from queue import SimpleQueue
from threading import Thread
from time import monotonic
from typing import Any, NamedTuple, TypeAlias

from tollens import Solver
from tollens_parallel import sharing

Cube: TypeAlias = tuple[Hashable, ...]


class Request(NamedTuple):
    changes: dict[str, Any]
    """To the user's options."""
    cube: Cube = ()
    seconds: float = inf
    """Of search, after which the cube is split."""


class Reply(NamedTuple):
    outcome: Any
    """A packed model, a core, a reason for giving up, or None if the time ran out."""
    halves: tuple[Hashable, ...] = ()
    """If the time ran out, and a split was found: a literal and its negation."""
    imported: int = 0


class Worker:
    def __init__(self, parcel: bytes, mailbox: sharing.Mailbox | None = None) -> None:
        self._parcel, self._mailbox = parcel, mailbox
        self._replica: Any = None
        self._changes: dict[str, Any] | None = None

    def answer(self, request: Request) -> Reply:
        self._imported, self._seconds, self._deadline = 0, request.seconds, inf
        try:
            if request.changes != self._changes:
                # The time limit is the parent's to keep.
                self._replica = pickle.loads(self._parcel).open(**request.changes, timeout=None)
                self._changes = request.changes
            outcome = self._replica.solve(request.cube, self._pause)
            return Reply(outcome, self._replica.split() if outcome is None else (), self._imported)
        except Exception as error:
            self._replica = self._changes = None  # it may have been stopped anywhere
            return Reply(f"{type(error).__name__}: {error}")

    def _pause(self) -> float | None:
        if self._mailbox is not None:
            self._imported += self._mailbox.exchange(self._replica)
        now = monotonic()
        self._deadline = min(self._deadline, now + self._seconds)
        return min(sharing.INTERVAL, self._deadline - now) if now < self._deadline else None


def serve() -> None:
    """The arguments are the descriptors of its mailbox, if it has one."""
    messages: SimpleQueue[bytes] = SimpleQueue()
    Thread(target=_listen, args=[messages], daemon=True).start()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a plugin's prints must not spoil a reply
    sys.set_int_max_str_digits(0)
    gc.set_threshold(50_000)
    Solver()  # finds the plugins while the parent is still packing
    gc.freeze()
    mailbox = sharing.Mailbox(*map(int, sys.argv[1:])) if sys.argv[1:] else None
    worker = Worker(messages.get(), mailbox)
    while True:
        pickle.dump(pickle.dumps(worker.answer(pickle.loads(messages.get()))), replies)
        replies.flush()


def _listen(messages: SimpleQueue[bytes]) -> None:
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)
