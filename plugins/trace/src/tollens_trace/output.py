"""A file that a trace fills, and that is complete after every check."""

from tollens import TollensError

_BATCH = 4096


class Output:
    def __init__(self, path: str) -> None:
        self._path = path
        self._lines: list[str] = []
        self.flush("w")

    def add(self, line: str) -> None:
        self._lines.append(line + "\n")
        if len(self._lines) >= _BATCH:
            self.flush()

    def flush(self, mode: str = "a") -> None:
        lines, self._lines = self._lines, []
        try:
            with open(self._path, mode, encoding="utf-8", errors="backslashreplace") as file:
                file.writelines(lines)
        except OSError as error:
            raise TollensError(
                f"cannot write the trace to {self._path}: {error.strerror}"
            ) from None
