"""The command's two channels: replies, and remarks for a person."""

import sys
from contextlib import suppress

from tollens._errors import TollensError
from tollens._languages.channels import DIAGNOSTIC, REGULAR, Channels
from tollens._output import OutputFile


class Console(Channels):
    """A reply that cannot be written raises OSError, which ends the run. A remark is only lost."""

    def __init__(self, *, may_open_files: bool = False) -> None:
        super().__init__()
        self._may_open_files = may_open_files
        self._files: dict[str, OutputFile] = {}

    def reply(self, text: str) -> None:
        if REGULAR in self._files:
            try:
                self._files[REGULAR].write(text + "\n")
            except TollensError as error:
                raise OSError(str(error)) from None
        else:
            stream = sys.stdout if self.names[REGULAR] == "stdout" else sys.stderr
            try:
                stream.write(text + "\n")
                stream.flush()
            except OSError as error:
                raise OSError(f"cannot write the reply: {error.strerror}") from None

    def remark(self, text: str) -> None:
        self.report(f"tollens: {text}")

    def report(self, text: str) -> None:
        with suppress(OSError, TollensError):
            if DIAGNOSTIC in self._files:
                self._files[DIAGNOSTIC].write(text + "\n")
            else:  # even for "stdout": the clients that ask for it cannot tell remarks from replies
                print(text, file=sys.stderr, flush=True)

    def redirect(self, channel: str, name: str) -> bool:
        if super().redirect(channel, name):
            self._files.pop(channel, None)
        elif self._may_open_files:
            self._files[channel] = OutputFile(name, "the output", append=True)
            self.names[channel] = name
        else:
            self.remark(f"warning: a script can write to {name} only with --channel-files")
            return False
        return True
