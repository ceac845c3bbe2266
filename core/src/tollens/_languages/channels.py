"""Where a script's output goes."""

REGULAR, DIAGNOSTIC = ":regular-output-channel", ":diagnostic-output-channel"


class Channels:
    """These keep what they are given. The command line's write it out."""

    def __init__(self) -> None:
        self.names = {REGULAR: "stdout", DIAGNOSTIC: "stderr"}
        self.replies: list[str] = []
        self.remarks: list[str] = []

    def reply(self, text: str) -> None:
        self.replies.append(text)

    def remark(self, text: str) -> None:
        self.remarks.append(text)

    def redirect(self, channel: str, name: str) -> bool:
        """Send one of the two to "stdout", "stderr" or a file. False if that is not allowed."""
        if is_stream := name in ("stdout", "stderr"):
            self.names[channel] = name
        return is_stream

    def reset(self) -> None:
        self.redirect(REGULAR, "stdout")
        self.redirect(DIAGNOSTIC, "stderr")
