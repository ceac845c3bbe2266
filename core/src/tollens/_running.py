"""The budget of the check or command that this thread is running, for code that is handed none."""

from contextvars import ContextVar

from tollens._budget import Budget

RUNNING: ContextVar[Budget | None] = ContextVar("running", default=None)


def poll() -> None:
    """End what is running, if anything, at a limit. Long evaluators and rules call this."""
    if (budget := RUNNING.get()) is not None:
        budget.poll()
