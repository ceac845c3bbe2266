"""A batch's records: making one from a run, and the file or stream that they go to."""

import fcntl
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypedDict

from tollens import TollensError
from tollens_parallel.child import Exit

_ANSWERS = {
    "sat": "sat",
    "unsat": "unsat",
    "unknown": "unknown",
    "s SATISFIABLE": "sat",
    "s UNSATISFIABLE": "unsat",
    "s UNKNOWN": "unknown",
}
_PIECE = re.compile(r'"[^"]*"|\|[^|]*\||;.*|[()\n]')
_VERSION = 1
_START = b'{"file": '


class Record(TypedDict):
    file: str
    status: str
    answers: list[str]
    seconds: float
    message: str | None
    version: int


def _replies(output: str) -> Iterator[str]:
    """A line within brackets or quotes is no reply, although it may read `unsat`."""
    start = depth = 0
    for piece in _PIECE.finditer(output):
        depth += (piece[0] == "(") - (piece[0] == ")")
        if piece[0] == "\n" and not depth:
            yield output[start : piece.start()]
            start = piece.end()


def record_of(file: Path, ended: Exit) -> Record:
    replies = [*_replies(ended.output.decode("utf-8", "replace"))]
    answers = [_ANSWERS[reply] for reply in replies if reply in _ANSWERS]
    errors = [reply[8:-2].replace('""', '"') for reply in replies if reply.startswith('(error "')]
    remarks = [line.removeprefix("tollens: ") for line in ended.errors.splitlines()]
    message = None
    if ended.status is None:
        status, message = "unknown", "timeout"
    elif ended.status not in (0, 10, 20):
        status, message = "error", [*errors[:1], *remarks[-1:], f"exit status {ended.status}"][0]
    elif "unknown" in answers:
        status, message = "unknown", remarks[-1].removeprefix("unknown: ") if remarks else None
    else:
        status = answers[-1] if answers else "unchecked"
    seconds = round(ended.seconds, 3)
    return Record(
        file=str(file),
        status=status,
        answers=answers,
        seconds=seconds,
        message=message,
        version=_VERSION,
    )


class Results:
    """A file to add to, or with no path, standard output. Nothing is buffered."""

    def __init__(self, path: Path | None) -> None:
        self._name = str(path or "standard output")
        self.known: dict[str, str] = {}
        """The status of each file that an earlier batch has recorded."""
        if path is None and sys.stdout is None:
            raise TollensError("cannot write the results: standard output is closed")
        with self._reporting():
            flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND
            self._descriptor = os.open(path, flags, 0o666) if path else os.dup(1)
            try:
                if path and path.is_file():
                    self._lock()
                    self._resume(path.read_bytes())
            except BaseException:
                self.close()
                raise

    def add(self, record: Record) -> None:
        data = (json.dumps(record) + "\n").encode()
        with self._reporting():
            while data:
                data = data[os.write(self._descriptor, data) :]

    def close(self) -> None:
        os.close(self._descriptor)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = f"cannot write the results to {self._name}: {error.strerror}"
            raise TollensError(cause) from None

    def _lock(self) -> None:
        """Two batches on one file would repeat each other's results."""
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise TollensError(f"another batch is writing to {self._name}") from None
        except OSError:  # a file system without locks
            pass

    def _resume(self, data: bytes) -> None:
        """A last line that a crash has cut short is removed."""
        *lines, rest = data.split(b"\n")
        try:
            records = [json.loads(line) for line in lines if line.strip()]
            self.known = {record["file"]: record["status"] for record in records}
            others = [record["version"] for record in records if record["version"] != _VERSION]
            if not _START.startswith(rest[: len(_START)]):
                raise ValueError
        except (ValueError, TypeError, KeyError):
            cause = f"{self._name} holds something other than a batch's results"
            raise TollensError(cause) from None
        if others:
            raise TollensError(
                f"{self._name} has results of format {others[0]}, and this batch writes format "
                f"{_VERSION}: name another file"
            )
        os.ftruncate(self._descriptor, len(data) - len(rest))
