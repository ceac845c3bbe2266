"""The entry points of the group `tollens`.

Importing importlib-metadata takes a third of a short run. So where every distribution is a
folder on `sys.path`, as pip and uv leave them, their files are read directly. The library takes
over for anything else, such as an egg or a zip, and for names and versions.
"""

import os
import sys
from functools import cache
from importlib import import_module
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from importlib_metadata import Distribution

_GROUP = "tollens"


class Entry(NamedTuple):
    name: str
    value: str

    def load(self) -> object:
        module, _, attributes = self.value.partition("[")[0].partition(":")
        found: object = import_module(module.strip())
        for attribute in filter(None, attributes.strip().split(".")):
            found = getattr(found, attribute)
        return found

    def distribution(self) -> "Distribution | None":
        return _ask_library().get(self)


def entries() -> list[Entry]:
    found = _read_folders()
    return sorted(_ask_library() if found is None else found)


@cache
def _ask_library() -> "dict[Entry, Distribution | None]":
    from importlib_metadata import entry_points

    return {Entry(each.name, each.value): each.dist for each in entry_points(group=_GROUP)}


def _read_folders() -> list[Entry] | None:
    """None if a distribution may be elsewhere."""
    finders = (each for each in sys.meta_path if each is not PathFinder)
    if any(hasattr(finder, "find_distributions") for finder in finders):
        return None
    records: dict[str, str] = {}  # of two with one name, the earlier on the path counts
    for folder in sys.path:
        try:
            names = os.listdir(folder or ".")
        except FileNotFoundError:
            continue
        except OSError:
            return None
        if os.fspath(folder).endswith(".egg"):
            return None
        for name in names:
            if name.lower().endswith((".dist-info", ".egg-info")):
                project = name.rpartition(".")[0].partition("-")[0].replace(".", "_").lower()
                records.setdefault(project, os.path.join(folder, name, "entry_points.txt"))
    return [entry for path in records.values() for entry in _read_record(path)]


def _read_record(path: str) -> list[Entry]:
    try:
        with open(path, "rb") as file:
            text = file.read().decode(errors="replace")
    except OSError:
        return []
    found, group = [], ""
    for line in map(str.strip, text.splitlines()):
        if line.startswith("["):
            group = line.strip("[]")
        elif group == _GROUP and "=" in line and not line.startswith("#"):
            found.append(Entry(*map(str.strip, line.split("=", 1))))
    return found
