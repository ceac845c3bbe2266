"""The flags: the command's own, and one for each option of the core and the plugins."""

import argparse
import os
from functools import partial
from typing import Any, NoReturn

from tollens import __version__
from tollens._cli.console import Console
from tollens._cli.request import Request
from tollens._errors import TollensError, nearest
from tollens._plugins.catalog import Catalog
from tollens._plugins.options import checked
from tollens._plugins.specs import Option


class _Parser(argparse.ArgumentParser):
    def _print_message(self, message: str, file: object = None) -> None:
        """For --help and --version. argparse itself would say nothing of a full disk."""
        Console().reply(message.rstrip("\n"))

    def error(self, message: str) -> NoReturn:
        Console().report(f"{self.format_usage()}tollens: error: {message}")
        raise SystemExit(2)


def build_parser(catalog: Catalog) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tollens",
        usage="tollens [options] [FILE]",
        description="Solve an SMT-LIB script or a DIMACS file.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "file", nargs="?", default="-", metavar="FILE", help="default: a dialogue on standard input"
    )
    add("--version", action="version", version=f"tollens {__version__}")
    add("--theory", action="append", metavar="NAMES", help="use only these, and what they need")
    add("--list-plugins", action="store_true", help="list the installed plugins")
    add("--json", action="store_true", help="with --list-plugins: as JSON")
    add("--model", action="store_true", help="print the model after each sat")
    add("--channel-files", action="store_true", help="let a script send its output to files")
    tuning = parser.add_argument_group("tuning, which may change in any release")
    for option in catalog.options.values():
        details: dict[str, Any] = {"dest": f"option_{option.name}", "default": argparse.SUPPRESS}
        if isinstance(option.default, bool):
            details["action"] = argparse.BooleanOptionalAction
        else:
            details["type"] = partial(_value, option)
            details["metavar"] = option.metavar or "|".join(option.choices) or "VALUE"
        default = "" if option.default is None else f" (default: {option.default})"
        flag = "--" + option.name.replace("_", "-")
        if flag not in parser._option_string_actions:
            group = tuning if option.tuning else parser
            group.add_argument(flag, help=(option.help + default).replace("%", "%%"), **details)
    return parser


def _value(option: Option, text: str) -> str:
    try:
        checked(option, text)
    except TollensError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def parse(catalog: Catalog, words: list[str]) -> Request:
    """Exits with status 2 on bad usage."""
    parser = build_parser(catalog)
    request, extra = parser.parse_known_args(words, Request())
    if flags := [word.partition("=")[0] for word in extra if word.startswith("-")]:
        parser.error(f"unknown flag {flags[0]}" + nearest(flags[0], parser._option_string_actions))
    if extra:
        parser.error("give one FILE at most")
    if request.json and not request.list_plugins:
        parser.error("--json goes with --list-plugins")
    given = vars(request)
    request.options = {n: given[f"option_{n}"] for n in catalog.options if f"option_{n}" in given}
    for name, path in request.options.items():
        if catalog.options[name].metavar == "FILE" and _is_same_file(path, request.file):
            parser.error(f"{path} is the input: give --{name.replace('_', '-')} another file")
    if request.theory is not None:
        names = (name.strip() for group in request.theory for name in group.split(","))
        request.theory = [name for name in names if name]
    return request


def _is_same_file(first: str, second: str) -> bool:
    return os.path.isfile(first) and os.path.isfile(second) and os.path.samefile(first, second)
