"""The entry point: flags, then a session, then the exit status."""

import gc
import io
import os
import sys
import warnings
from typing import NoReturn

from tollens._cli.arguments import parse
from tollens._cli.session import Session, remark, reply
from tollens._errors import TollensError
from tollens._plugins.catalog import Catalog


def main(argv: list[str] | None = None) -> int:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        catalog = Catalog()
    for warning in caught:
        remark(f"warning: {warning.message}")
    arguments = parse(catalog, argv)
    if arguments.list_plugins:
        from tollens._cli.listing import plugin_listing

        reply(plugin_listing(catalog, arguments.json))
        return 0
    try:
        session = Session(arguments)
    except TollensError as error:
        remark(f"error: {error}")
        return 2
    status = session.run()
    _spared.append(session)
    return status


_spared: list[Session] = []  # freeing millions of terms one by one would only delay the exit


def run() -> NoReturn:
    gc.freeze()
    gc.set_threshold(50_000)
    sys.set_int_max_str_digits(0)  # the reader has a limit of its own
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = main()
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        remark(f"error: {error.filename or 'cannot write the reply'}: {error.strerror}")
        status = 1
    os._exit(status)
