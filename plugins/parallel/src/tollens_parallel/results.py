"""A batch's records: making one from a run, and reading back those of an earlier batch."""

import json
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
_VERSION = 1
_START = b'{"file": '


class Record(TypedDict):
    file: str
    status: str
    answers: list[str]
    seconds: float
    message: str | None
    version: int


def record_of(file: Path, ended: Exit) -> Record:
    lines = ended.output.decode("utf-8", "replace").splitlines()
    answers = [_ANSWERS[line] for line in lines if line in _ANSWERS]
    errors = [line[8:-2].replace('""', '"') for line in lines if line.startswith('(error "')]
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


def resume(path: Path) -> dict[str, str]:
    """The status of each file in it. A last line that a crash has cut short is removed."""
    if not path.is_file():
        return {}
    *lines, rest = (data := path.read_bytes()).split(b"\n")
    try:
        records = [*map(json.loads, lines)]
        known = {record["file"]: record["status"] for record in records}
        others = [record["version"] for record in records if record["version"] != _VERSION]
        if not _START.startswith(rest[: len(_START)]):
            raise ValueError
    except (ValueError, TypeError, KeyError):
        raise TollensError(f"{path} holds something other than a batch's results") from None
    if others:
        raise TollensError(
            f"{path} has results of format {others[0]}, and this batch writes format {_VERSION}: "
            "name another file"
        )
    with path.open("r+b") as file:
        file.truncate(len(data) - len(rest))
    return known
