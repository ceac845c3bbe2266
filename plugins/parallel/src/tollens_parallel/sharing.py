"""Learned clauses between the processes of one machine, each of which has a pipe as its inbox.

Nobody ever waits: what does not fit in an inbox is dropped. Invariant: a pipe holds only whole
frames of whole clauses, whoever dies and whenever, since a part of a clause would not be true.
"""

import os
from array import array
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

INTERVAL = 0.01
"""Seconds between exchanges."""

_FRAME = 512  # bytes: POSIX promises that a write of this size is all or nothing
_MOST_READ = 128 * _FRAME


class Mailbox:
    def __init__(self, inbox: int, *outboxes: int) -> None:
        self.descriptors = inbox, *outboxes

    def exchange(self, search: Any) -> int:
        """In a pause of a problem or a replica. Gives the number of clauses that it took in."""
        inbox, *outboxes = self.descriptors
        frames = list(_frames(search.take_clauses()))
        for outbox in outboxes:
            with suppress(BlockingIOError):
                for frame in frames:
                    os.write(outbox, frame)
        try:
            return int(search.give_clauses(_clauses(os.read(inbox, _MOST_READ))))
        except BlockingIOError:
            return 0


def connect(count: int) -> list[Mailbox]:
    """Mailboxes that each write to all the others."""
    pipes = [os.pipe() for _ in range(count)]
    for ends in pipes:
        for end in ends:
            os.set_blocking(end, False)
    return [Mailbox(own[0], *(other[1] for other in pipes if other is not own)) for own in pipes]


def disconnect(mailboxes: list[Mailbox]) -> None:
    for descriptor in {each for mailbox in mailboxes for each in mailbox.descriptors}:
        os.close(descriptor)


def _frames(clauses: Iterable[list[int]]) -> Iterator[bytes]:
    frame = b""
    for clause in clauses:
        data = array("i", [*clause, 0]).tobytes()
        if frame and len(frame) + len(data) > _FRAME:
            yield frame.ljust(_FRAME, b"\0")
            frame = b""
        if len(data) <= _FRAME:
            frame += data
    if frame:
        yield frame.ljust(_FRAME, b"\0")


def _clauses(frames: bytes) -> Iterator[list[int]]:
    clause: list[int] = []
    for number in array("i", frames):
        if number:
            clause.append(number)
        elif clause:
            yield clause
            clause = []
