"""Files that a run writes as it goes, such as proofs and traces."""

import os
import stat
import weakref
from contextlib import suppress

from tollens._errors import TollensError


class OutputFile:
    """Holds all that was written to it or, after a failure such as a full disk, none of it.

    `contents` names it in errors, as in "the proof". It stays open, so it may be a pipe.
    """

    def __init__(self, path: str, contents: str, *, append: bool = False) -> None:
        self._path, self._contents = path, contents
        self._failure: str | None = None
        flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | (0 if append else os.O_TRUNC)
        try:
            self._descriptor = os.open(path, flags, 0o666)
        except OSError as error:
            raise self._error(error.strerror) from None
        except ValueError as error:  # a name that no file can have
            raise self._error(str(error)) from None
        weakref.finalize(self, os.close, self._descriptor)
        status = os.fstat(self._descriptor)
        self._start = status.st_size if stat.S_ISREG(status.st_mode) else None

    def write(self, text: str | bytes) -> None:
        """Nothing is buffered. Once a write has failed, so does each later one."""
        if self._failure is not None:
            raise self._error(self._failure)
        data = text.encode(errors="backslashreplace") if isinstance(text, str) else text
        try:
            while data:
                data = data[os.write(self._descriptor, data) :]
        except OSError as error:
            self._failure = str(error.strerror)
            with suppress(OSError):
                self.clear()
                if self._start == 0 and not os.path.islink(self._path):
                    os.remove(self._path)
            raise self._error(self._failure) from None

    def clear(self) -> None:
        """Take back all that was written, unless it has gone to a pipe or a device."""
        if self._start is not None:
            os.ftruncate(self._descriptor, self._start)

    def _error(self, cause: str | None) -> TollensError:
        return TollensError(f"cannot write {self._contents} to {self._path}: {cause}")
