def install() -> None:
    """Stand before Python's handler of SIGALRM, which must be set already."""

def answer(seconds_left: float, last_reply: bytes) -> None:
    """Show that Python is running, and say when and how to end should it cease to."""
