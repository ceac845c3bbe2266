"""The public names, parameters, hooks and flags, against a snapshot.

A line that has been released must stay. After a deliberate addition, run this file as a script.
"""

import inspect
from importlib import import_module
from pathlib import Path

from tollens._cli.arguments import build_parser
from tollens._plugins import hooks
from tollens._plugins.catalog import Catalog

SNAPSHOT = Path(__file__).with_name("public_surface.txt")
PLUGINS = sorted(
    each.name
    for each in SNAPSHOT.parent.parent.glob("plugins/*/src/tollens_*")
    if "." not in each.name
)


def described(name, thing):
    if not inspect.isfunction(thing):
        return name
    marks = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
    parameters = [
        marks.get(each.kind.name, "") + each.name + ("" if each.default is each.empty else "=")
        for each in inspect.signature(thing).parameters.values()
    ]
    return f"{name}({', '.join(parameters)})"


def members(kind):
    ours = [base for base in reversed(kind.__mro__) if base.__module__.startswith("tollens")]
    found = {name: member for base in ours for name, member in vars(base).items()}
    return {name: found[name] for name in found if name[0] != "_" or name == "__init__"}


def surface():
    lines = {f"hook {name}" for name in vars(hooks) if name.startswith("tollens_")}
    lines |= {f"flag {flag}" for flag in build_parser(Catalog())._option_string_actions}
    for module in map(import_module, ["tollens", "tollens.plugin", *PLUGINS]):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            lines.add(described(path, thing))
            if inspect.isclass(thing):
                lines |= {described(f"{path}.{key}", each) for key, each in members(thing).items()}
    return sorted(lines)


def test_the_public_surface_is_the_snapshot():
    assert surface() == SNAPSHOT.read_text().splitlines()


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(surface()) + "\n")
