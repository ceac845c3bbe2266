"""A pytest plugin. A shell's background job ignores Ctrl-C, and so would all that tests start."""

import signal


def pytest_configure():
    if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)
