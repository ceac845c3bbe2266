"""`tollens-kit new NAME`: writes a small working theory, to be changed into one's own."""

import argparse
import re
import sys
from importlib.resources import files
from pathlib import Path
from string import Template

from tollens import TollensError
from tollens.plugin import INTERFACE_VERSION, TheorySpec, installed

_NAME = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*")
_RESERVED = ("all", "kit")  # distributions of ours that hold no theory
_PLACES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "init.py": "src/$package/__init__.py",
    "plugin.py": "src/$package/plugin.py",
    "signature.py": "src/$package/signature.py",
    "theory.py": "src/$package/theory.py",
    "test.py": "tests/test_$identifier.py",
}


def write_theory(name: str, parent: Path) -> Path:
    """Write the folder `tollens-NAME` under `parent`, and return it."""
    if not _NAME.fullmatch(name):
        raise TollensError(
            f"{name!r} will not do as a name: use lower-case letters, digits and hyphens, "
            "starting with a letter, as in partial-orders"
        )
    if name in _RESERVED or any(spec.name == name for spec in installed(TheorySpec)):
        raise TollensError(f"tollens-{name} is installed already: choose another name")
    folder, identifier = parent / f"tollens-{name}", name.replace("-", "_")
    if folder.exists():
        raise TollensError(f"{folder} exists already: remove it, or choose another name")
    words = {
        "name": name,
        "identifier": identifier,
        "package": f"tollens_{identifier}",
        "Title": name.title().replace("-", ""),
        "interface": INTERFACE_VERSION,
    }
    for template, place in _PLACES.items():
        text = files("tollens_kit").joinpath("template", f"{template}.template").read_text("utf-8")
        path = folder / Template(place).substitute(words)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(Template(text).substitute(words), "utf-8")
    (folder / "src" / f"tollens_{identifier}" / "py.typed").touch()
    return folder


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("tollens-kit", description="Tools for authors of theories.")
    new = parser.add_subparsers(required=True, dest="command").add_parser(
        "new", help="write the folder tollens-NAME, with a small working theory and its tests"
    )
    new.add_argument("name", metavar="NAME", help="the theory's name, such as parity")
    try:
        folder = write_theory(parser.parse_args(argv).name, Path())
    except (TollensError, OSError) as error:
        print(f"tollens-kit: error: {error}", file=sys.stderr)
        return 1
    print(f"Wrote {folder}. Next:\n\n    pip install -e ./{folder}\n    pytest {folder}")
    return 0
