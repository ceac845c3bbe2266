"""The workers of one check, and how they are run as processes of this machine."""

import pickle
import subprocess
import sys
from abc import ABC, abstractmethod
from contextlib import suppress
from queue import SimpleQueue
from threading import Lock, Thread

from tollens_parallel import sharing
from tollens_parallel.worker import Reply, Request

_MOST_SHARING = 32  # processes, since each writes to all the others


class Dismissed(Exception):
    """The crew has been closed."""


class Crew(ABC):
    """Each request goes to a worker that is free, and gets one reply."""

    mailbox: sharing.Mailbox | None = None
    """Where this process can exchange clauses with the workers."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._replies: SimpleQueue[tuple[Request, bytes | None] | None] = SimpleQueue()

    @abstractmethod
    def load(self, parcel: bytes) -> None:
        """Once, before the first request."""

    @abstractmethod
    def send(self, request: Request) -> None: ...

    def receive(self) -> tuple[Request, Reply | None]:
        """Wait for the next reply, which is None if its worker was lost."""
        if (received := self._replies.get()) is None:
            raise Dismissed
        request, reply = received
        return request, None if reply is None else pickle.loads(reply)

    def close(self) -> None:
        """Stop every worker. Any thread may call this."""
        self._replies.put(None)


class WorkerProcess:
    def __init__(self, mailbox: sharing.Mailbox | None = None) -> None:
        descriptors = mailbox.descriptors if mailbox else ()
        code = "from tollens_parallel.worker import serve; serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", code, *map(str, descriptors)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            pass_fds=descriptors,
            start_new_session=True,  # Ctrl-C is for the parent to act on
        )
        self._is_loaded = False

    def ask(self, parcel: bytes, request: bytes) -> bytes | None:
        """None if the process has died, which `close` makes it do from any thread."""
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        try:
            for message in [request] if self._is_loaded else [parcel, request]:
                pickle.dump(message, requests)
            requests.flush()
            self._is_loaded = True
            return bytes(pickle.load(replies))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.close()
            return None

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()


class LocalCrew(Crew):
    """The processes start at once, so that they are ready when the parcel is."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._requests: SimpleQueue[Request | None] = SimpleQueue()
        self._lock, self._is_closed = Lock(), False
        self._processes: list[WorkerProcess] = []
        self._mailboxes = sharing.connect(min(1 + size, _MOST_SHARING))
        self.mailbox = self._mailboxes[0]
        try:
            for seat in range(size):
                self._processes.append(self._start(seat))
        except BaseException:
            self.close()
            raise

    def load(self, parcel: bytes) -> None:
        for seat in range(self.size):
            Thread(target=self._attend, args=[seat, parcel], daemon=True).start()

    def send(self, request: Request) -> None:
        self._requests.put(request)

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
        super().close()
        for process in self._processes:
            process.kill()
            self._requests.put(None)
        for process in self._processes:
            process.close()
        sharing.disconnect(self._mailboxes)

    def _start(self, seat: int) -> WorkerProcess:
        return WorkerProcess(*self._mailboxes[1 + seat : 2 + seat])

    def _attend(self, seat: int, parcel: bytes) -> None:
        """Pass requests to one process. If it dies, another starts for the next request."""
        is_alive = True
        while (request := self._requests.get()) is not None:
            with self._lock, suppress(OSError):
                if not (is_alive or self._is_closed):
                    self._processes[seat] = self._start(seat)
            reply = self._processes[seat].ask(parcel, pickle.dumps(request))
            is_alive = reply is not None
            self._replies.put((request, reply))
