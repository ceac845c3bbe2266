"""From a file as it was saved to UTF-8 bytes: unpacking, byte-order marks and UTF-16."""

import codecs
import io
from collections.abc import Callable
from importlib import import_module

from tollens._budget import Budget
from tollens._errors import TollensError

MOST_BYTES = 1 << 31
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_CHUNK = 1 << 20


def read_file(path: str, budget: Budget) -> bytes:
    try:
        with open(path, "rb") as file:
            return decoded(_read_all(file.read, path, budget), path, budget)
    except OSError as error:
        raise TollensError(f"{path}: cannot read the file: {error.strerror}") from None


def is_plain(start: bytes) -> bool:
    """Whether input that starts like this can be read as it comes."""
    marks = (*_PACKERS, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    return not start.startswith(marks) and b"\0" not in start[:2]


def decoded(data: bytes, name: str, budget: Budget) -> bytes:
    for magic, packer in _PACKERS.items():
        if data.startswith(magic):
            try:
                data = _read_all(import_module(packer).open(io.BytesIO(data)).read, name, budget)
            except (TollensError, MemoryError):
                raise
            except Exception as error:  # each of the three has exceptions of its own
                raise TollensError(f"{name}: the {packer} data is damaged: {error}") from None
            break
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif len(data) > 1 and data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        return data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        raise TollensError(f"{name}: the file starts like UTF-16 text, but is not") from None


def _read_all(read: Callable[[int], bytes], name: str, budget: Budget) -> bytes:
    whole = io.BytesIO()
    while chunk := read(_CHUNK):
        budget.poll()
        whole.write(chunk)
        if whole.tell() >= MOST_BYTES:
            raise TollensError(f"{name}: the input is over the limit of {MOST_BYTES >> 30} GiB")
    return whole.getvalue()


def text_of(data: bytes) -> str:
    """UTF-8 where it is that, and otherwise Windows-1252."""
    try:
        return data.decode()
    except UnicodeError:
        return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in data)


def advance(line: int, column: int, data: bytes) -> tuple[int, int]:
    """The place after some text, whose lines may end in LF, CRLF or CR."""
    breaks = data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n")
    tail = data[max(data.rfind(b"\n"), data.rfind(b"\r")) + 1 :]
    return line + breaks, (1 if breaks else column) + len(text_of(tail))
