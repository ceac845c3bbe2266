"""Run import-linter on contracts that follow from each distribution's declared dependencies.

A distribution imports only those that it declares, and of those only their public modules.
"""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

root = Path(__file__).resolve().parent.parent
folders = {}
for path in root / "core/pyproject.toml", *sorted(root.glob("plugins/*/pyproject.toml")):
    project = tomllib.loads(path.read_text())["project"]
    extras = project.get("optional-dependencies", {}).values()
    needs = [*project["dependencies"], *(each for extra in extras for each in extra)]
    package = project["name"].replace("-", "_")
    folders[package] = path.parent / "src", {each.replace("-", "_") for each in needs}


def private_modules(package):
    paths = (folders[package][0] / package).iterdir()
    names = {path.stem for path in paths if path.suffix in ("", ".py") and path.stem[:2] != "__"}
    return [f"{package}.{name}" for name in names if (package, name) != ("tollens", "plugin")]


def declared(package):
    direct = folders[package][1] & folders.keys()
    return direct.union(*map(declared, direct))


def listed(names):
    return "".join(f"\n    {name}" for name in sorted(names))


contracts = [f"[importlinter]\nroot_packages ={listed(folders)}"]
for package in folders:
    forbidden = folders.keys() - declared(package) - {package}
    forbidden |= {module for each in declared(package) for module in private_modules(each)}
    contracts.append(
        f"[importlinter:contract:{package}]\n"
        f"name = {package} imports only the public modules of what it declares\n"
        f"type = forbidden\nallow_indirect_imports = true\n"
        f"source_modules = {package}\nforbidden_modules ={listed(forbidden)}"
    )
os.environ["PYTHONPATH"] = os.pathsep.join(str(source) for source, _ in folders.values())
with tempfile.TemporaryDirectory() as scratch:
    Path(scratch, "contracts.ini").write_text("\n\n".join(contracts))
    sys.exit(subprocess.call(["lint-imports", "--no-cache", "contracts.ini"], cwd=scratch))
