"""From input as it was saved to UTF-8 bytes: unpacking, byte-order marks, UTF-16 and UTF-32.

Packed input is unpacked whole before any of it is read, so that no answer rests on text whose
checksum is still to fail.
"""

import codecs
import io
import os
from collections.abc import Callable
from importlib import import_module

from tollens._budget import Budget
from tollens._errors import TollensError

MOST_BYTES = 1 << 31
_FREELY_UNPACKED = 1 << 28
_MOST_GROWTH = 100  # beyond that size, so that a small file cannot fill the memory
_CHUNK = 1 << 20

_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z"}
_TAR = b"ustar\x0000", b"ustar  \x00"
_MARKED = {  # the mark of UTF-32 starts with that of UTF-16
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_MAGIC = (*_PACKERS, *_ARCHIVES, *_MARKED)


def read_file(path: str, budget: Budget) -> bytes:
    try:
        with open(path, "rb", buffering=0) as file:
            check_size(os.fstat(file.fileno()).st_size, path)
            return decoded(read_all(file.read, path, budget), path, budget)
    except OSError as error:
        raise TollensError(f"{path}: cannot read the file: {error.strerror}") from None


def read_all(
    read: Callable[[int], bytes], name: str, budget: Budget, start: bytes = b"", most: int = 0
) -> bytes:
    whole = io.BytesIO()
    whole.write(start)
    while chunk := read(_CHUNK):
        budget.poll()
        whole.write(chunk)
        check_size(whole.tell(), name)
        if 0 < most < whole.tell():
            raise TollensError(
                f"{name}: this unpacks to more than {most >> 20} MiB, the limit for a packed "
                "file of its size: unpack it first"
            )
    return whole.getvalue()


def check_size(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise TollensError(f"{name}: the input is over the limit of {MOST_BYTES >> 30} GiB")


def tells_its_kind(start: bytes) -> bool:
    """Whether this much of the input shows how it was saved, and in which language."""
    if any(mark.startswith(start) for mark in (*_MAGIC, codecs.BOM_UTF8)):
        return False
    return len(start) > 1 and bool(start.removeprefix(codecs.BOM_UTF8).strip())


def is_plain(start: bytes) -> bool:
    """Whether input that starts like this can be read as it comes."""
    return not start.startswith(_MAGIC) and b"\0" not in start[:2]


def decoded(data: bytes, name: str, budget: Budget) -> bytes:
    if packer := _kind(data, _PACKERS):
        data = _unpacked(data, packer, name, budget)
    if archiver := _kind(data, _ARCHIVES) or (data[257:265] in _TAR and "tar"):
        raise TollensError(f"{name}: this is a {archiver} file: unpack it first")
    encoding = _kind(data, _MARKED)
    if not encoding and len(data) > 1 and data[:2].count(0) == 1:
        encoding = "UTF-16-LE" if data[0] else "UTF-16-BE"
    if not encoding:
        return data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        raise TollensError(f"{name}: the file starts like {encoding} text, but is not") from None


def _kind(data: bytes, kinds: dict[bytes, str]) -> str | None:
    return next((kind for magic, kind in kinds.items() if data.startswith(magic)), None)


def _unpacked(data: bytes, packer: str, name: str, budget: Budget) -> bytes:
    most = max(_FREELY_UNPACKED, _MOST_GROWTH * len(data))
    try:
        with import_module(packer).open(io.BytesIO(data)) as file:
            return read_all(file.read, name, budget, most=most)
    except (TollensError, MemoryError):
        raise
    except ImportError:
        raise TollensError(f"{name}: this Python has no {packer}: unpack the file first") from None
    except Exception as error:  # each of the three has exceptions of its own
        raise TollensError(f"{name}: the {packer} data is damaged: {error}") from None


def text_of(data: bytes) -> str:
    """UTF-8 where it is that, and otherwise Windows-1252, whose five gaps stand for themselves."""
    try:
        return data.decode()
    except UnicodeError:
        text = data.decode("cp1252", "surrogateescape")
        for gap in 0x81, 0x8D, 0x8F, 0x90, 0x9D:
            text = text.replace(chr(0xDC00 + gap), chr(gap))
        return text


def advance(line: int, column: int, data: bytes) -> tuple[int, int]:
    """The place after some text, whose lines may end in LF, CRLF or CR."""
    breaks = data.count(b"\n") + data.count(b"\r") - data.count(b"\r\n")
    tail = data[max(data.rfind(b"\n"), data.rfind(b"\r")) + 1 :]
    return line + breaks, (1 if breaks else column) + len(text_of(tail))
