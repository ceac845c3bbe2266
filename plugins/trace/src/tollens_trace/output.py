"""The lines of a trace, written in batches. The file is complete after every check."""

from tollens.plugin import OutputFile

_BATCH = 4096


class Output:
    def __init__(self, path: str) -> None:
        self._file = OutputFile(path, "the trace")
        self._lines: list[str] = []

    def add(self, line: str) -> None:
        self._lines.append(line + "\n")
        if len(self._lines) >= _BATCH:
            self.flush()

    def flush(self) -> None:
        lines, self._lines = self._lines, []
        self._file.write("".join(lines))
