"""A backstop for the limits: it stops a command that has not noticed them by polling."""

import signal
from collections.abc import Callable

from tollens._budget import Budget
from tollens._errors import Interrupted

_PERIOD = 0.075  # seconds


def watch(budget: Budget, running: Callable[[], object]) -> None:
    """`running` gives an object that stands for the current command, or None between commands.

    A command gets one period to stop by itself, which lets the engine keep its state.
    """
    warned: object = None

    def look(*_: object) -> None:
        nonlocal warned
        command = running()
        if command is not None and budget.exhausted():
            if command is warned:
                warned = None
                raise Interrupted(budget.reason)
            warned = command

    if hasattr(signal, "setitimer"):
        signal.signal(signal.SIGALRM, look)
        signal.setitimer(signal.ITIMER_REAL, _PERIOD, _PERIOD)
