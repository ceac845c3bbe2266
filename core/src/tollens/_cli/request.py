"""What the command has been asked to do."""

from typing import Any


class Request:
    """The flags fill it in. With no flags, the cost of importing argparse is spared."""

    file = "-"
    theory: list[str] | None = None
    list_plugins = json = model = channel_files = False

    def __init__(self) -> None:
        self.options: dict[str, Any] = {}
