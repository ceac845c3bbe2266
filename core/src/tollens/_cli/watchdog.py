"""A backstop for the limits: it stops a command that has not noticed them by polling."""

import signal
from collections.abc import Callable
from math import inf

from tollens._budget import Budget
from tollens._cli import last_resort
from tollens._errors import Interrupted

_PERIOD = 0.075  # seconds


def watch(
    budget: Budget, running: Callable[[], object], last_reply: Callable[[], str | None]
) -> None:
    """`running` gives an object that stands for the current command, or None between commands.

    A command gets one period to stop by itself, which lets the engine keep its state.
    `last_reply` gives what to print if the process itself must end, or None if it must not.
    """
    warned: object = None

    def look(*_: object) -> None:
        nonlocal warned
        command, reply = running(), last_reply()
        last_resort.answer(inf if reply is None else budget.seconds_left, (reply or "").encode())
        if command is not None and budget.exhausted():
            if command is warned:
                warned = None
                raise Interrupted(budget.reason)
            warned = command

    look()
    signal.signal(signal.SIGALRM, look)
    last_resort.install()
    signal.setitimer(signal.ITIMER_REAL, _PERIOD, _PERIOD)
