"""The flags: the command's own, and one for each option of the core and the plugins."""

import argparse
from functools import partial
from typing import Any

from tollens import __version__
from tollens._errors import TollensError
from tollens._plugins.catalog import Catalog, nearest
from tollens._plugins.options import checked
from tollens._plugins.specs import Option


def build_parser(catalog: Catalog) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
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


def parse(catalog: Catalog, argv: list[str] | None) -> argparse.Namespace:
    """Exits with status 2 on bad usage."""
    parser = build_parser(catalog)
    arguments, extra = parser.parse_known_args(argv)
    if flags := [word.partition("=")[0] for word in extra if word.startswith("-")]:
        parser.error(f"unknown flag {flags[0]}" + nearest(flags[0], parser._option_string_actions))
    if extra:
        parser.error("give one FILE at most")
    if arguments.json and not arguments.list_plugins:
        parser.error("--json goes with --list-plugins")
    given = vars(arguments)
    arguments.options = {n: given[f"option_{n}"] for n in catalog.options if f"option_{n}" in given}
    if arguments.theory is not None:
        names = (name.strip() for group in arguments.theory for name in group.split(","))
        arguments.theory = [name for name in names if name]
    return arguments
