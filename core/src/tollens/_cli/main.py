"""The entry point: flags, then a session, then the exit status."""

import gc
import io
import os
import sys
import warnings
from typing import NoReturn

from tollens._cli.console import Console
from tollens._cli.request import Request
from tollens._cli.session import Session
from tollens._errors import TollensError
from tollens._plugins.catalog import Catalog

_spared: list[Session] = []  # freeing millions of terms one by one would only delay the exit


def run() -> NoReturn:
    gc.freeze()
    gc.set_threshold(50_000)
    sys.set_int_max_str_digits(0)  # the reader has a limit of its own
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stderr = sys.stderr or io.StringIO()  # None if it is closed
    try:
        status = _main(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    except (OSError, MemoryError) as error:
        Console().remark(f"error: {str(error) or 'out of memory'}")
        status = 1
    os._exit(status)


def _main(words: list[str]) -> int:
    if sys.stdout is None:
        raise OSError("cannot write the reply: standard output is closed")
    console, request = Console(), Request()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        catalog = Catalog()
    for warning in caught:
        console.remark(f"warning: {warning.message}")
    if len(words) == 1 and not words[0].startswith("-"):
        request.file = words[0]
    elif words:
        from tollens._cli.arguments import parse

        request = parse(catalog, words)
    if request.list_plugins:
        from tollens._cli.listing import plugin_listing

        console.reply(plugin_listing(catalog, request.json))
        return 0
    try:
        session = Session(request)
    except TollensError as error:
        console.remark(f"error: {error}")
        return 2
    _spared.append(session)
    return session.run()
