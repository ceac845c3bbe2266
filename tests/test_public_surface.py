"""What is promised, against a snapshot: names, signatures, hooks, offers and flags.

A line that has been released must stay. After a deliberate addition, run this file as a script.
Signatures are read from the source, or from the stub of a compiled module.
"""

import ast
import inspect
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

from tollens._plugins import hooks
from tollens._plugins.catalog import Catalog
from tollens._solver.parcel import Parcel
from tollens._solver.replica import Replica
from tollens._terms.binders import Binding

SNAPSHOT = Path(__file__).with_name("public_surface.txt")
PLUGINS = sorted(path.parent.name for path in SNAPSHOT.parents[1].glob("plugins/*/src/*/py.typed"))
EXPORTS = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in map(import_module, ["tollens", "tollens.plugin", *PLUGINS])
    for name in module.__all__
}
# These are returned by public calls, and have no public name.
EXPORTS |= {f"tollens.plugin:{kind.__name__}": kind for kind in (Binding, Parcel, Replica)}
# Tollens makes these and hands them over, so their constructors are its own affair.
HANDED_OVER = """
    Algebraic Batch Context EGraph Failure FunctionValue InputError Interpreter Judgement Language
    LraTheory Model ModelBuilder Parcel Problem Reader Replica SearchView Sort
""".split()  # noqa: SIM905
UNPROMISED = ("__slots__", "__repr__", "__str__", "__reduce__", "__getstate__", "__setstate__")


def is_exported(thing):
    return any(thing is each for each in EXPORTS.values())


def definition(thing):
    """The `def` or `class` statement that declares it, if one does."""
    if inspect.isclass(thing) or inspect.isroutine(thing):
        path = Path(sys.modules[thing.__module__].__file__)
        source = path if path.suffix == ".py" else path.with_name(path.name.split(".")[0] + ".pyi")
        statements = ast.parse(source.read_text()).body
        return next((s for s in statements if getattr(s, "name", None) == thing.__name__), None)
    return None


def signature(function):
    for parameter in ast.walk(function.args):
        if isinstance(parameter, ast.arg):
            parameter.annotation = None
    return "(" + re.sub(r"^(self|cls)(, )?", "", ast.unparse(function.args)) + ")"


def members(kind):
    """Each name that a class adds, with its signature if it is a method."""
    found = {}
    for statement in definition(kind).body:
        if isinstance(statement, ast.FunctionDef):
            is_property = any("property" in ast.unparse(each) for each in statement.decorator_list)
            found[statement.name] = "" if is_property else signature(statement)
            stored = [each for each in ast.walk(statement) if isinstance(each, ast.Attribute)]
            stored = [each for each in stored if ast.unparse(each.value) == "self"]
        else:
            stored = [each for each in ast.walk(statement) if isinstance(each, ast.Name)]
        for each in stored:
            if isinstance(each.ctx, ast.Store):
                found.setdefault(ast.unparse(each).removeprefix("self."), "")
    for base in kind.__bases__:
        if is_exported(base):
            found = {n: found[n] for n in found if not hasattr(base, n)}
        elif base.__module__.startswith("tollens") and definition(base):
            found = members(base) | found
    return found


def described(path, thing):
    statement = definition(thing)
    if not isinstance(statement, ast.ClassDef):
        return [path + (signature(statement) if statement else "")]
    found = members(thing)
    if issubclass(thing, tuple):  # the order of its fields is promised too
        defaults = {name: f"={default!r}" for name, default in thing._field_defaults.items()}
        fields = (name + defaults.get(name, "") for name in thing._fields)
        found = {name: found[name] for name in found if name not in thing._fields}
        found["__init__"] = f"({', '.join(fields)})".replace(repr(str), "str")
    call = found.pop("__init__", "") + found.pop("__new__", "")
    bases = [
        base for base in thing.__bases__ if is_exported(base) or issubclass(base, BaseException)
    ]
    head = path + ("" if thing.__name__ in HANDED_OVER else call)
    protocol = sorted(name for name in found if name.endswith("__") and name not in UNPROMISED)
    return [
        head + "".join(f" < {base.__name__}" for base in bases),
        *([f"{path} has {' '.join(protocol)}"] if protocol else []),
        *(f"{path}.{name}{found[name]}" for name in found if name[0] != "_"),
    ]


def flags(command):
    """As `--help` gives them, with their values, down to the tuning flags."""
    run = subprocess.run([command, "--help"], capture_output=True)
    text = run.stdout.decode().partition("\ntuning")[0]
    lines = re.findall(r"^  (-.*?)(?:  |$)", text, re.MULTILINE)
    lines += re.findall(r"^    ([a-z]+)  ", text, re.MULTILINE)  # subcommands
    assert "-h, --help" in lines
    return [f"{command.name} {line}" for line in lines if line != "-h, --help"]


def surface():
    catalog = Catalog()
    lines = [f"hook {name}" for name in vars(hooks) if name.startswith("tollens_")]
    for kind in "theories", "combinations", "strategies", "commands":
        lines += [f"{kind}: {name}" for name in getattr(catalog, kind)]
    for command in Path(sys.executable).parent.glob("tollens*"):
        lines += flags(command)
    for path, thing in EXPORTS.items():
        lines += described(path, thing)
    return sorted(lines)


def test_the_public_surface_is_the_snapshot():
    assert surface() == SNAPSHOT.read_text().splitlines()


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(surface()) + "\n")
