"""Slow, and so apart from the other tests: `tox -e packaging`."""

import json
import subprocess
import tomllib
import zipfile
from functools import partial

import pytest
from wheels import ROOT, Environment, build

FOLDERS = {
    tomllib.loads(path.read_text())["project"]["name"]: path.parent
    for path in [ROOT / "core/pyproject.toml", *sorted(ROOT.glob("plugins/*/pyproject.toml"))]
}
# A problem for each, any flags, and the theories that the problem needs besides.
USES = {
    "tollens": ("boolean-tseitin", [], []),
    "tollens-arrays": ("arrays-extensionality", [], []),
    "tollens-bv": ("bv-overflow", [], []),
    "tollens-datatypes": ("datatypes-no-cycles", [], []),
    "tollens-euf": ("euf-congruence", [], []),
    "tollens-kit": ("boolean-tseitin", [], []),
    "tollens-lia": ("lia-three-distinct", [], []),
    "tollens-lra": ("lra-three-distinct", [], []),
    "tollens-nelson-oppen": ("combined-convex", [], ["tollens-euf", "tollens-lra"]),
    "tollens-strings": ("strings-word-equation", [], []),
    "tollens-quantifiers": ("quantifiers-syllogism", [], []),
    "tollens-trace": ("boolean-tseitin", ["--trace"], []),
    "tollens-strategies": ("boolean-tseitin", ["--strategy", "dnf"], []),
    "tollens-parallel": ("boolean-tseitin", ["--jobs", "2"], []),
    "tollens-rcf": ("rcf-discriminant", [], []),
    "tollens-sets": ("sets-distributive", [], ["tollens-lia", "tollens-nelson-oppen"]),
    "tollens-shostak": ("combined-convex", [], ["tollens-lra"]),
}


def with_dependencies(name):
    needs = tomllib.loads((FOLDERS[name] / "pyproject.toml").read_text())["project"]["dependencies"]
    return {name}.union(*(with_dependencies(each) for each in needs if each in FOLDERS))


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    return {name: build(folder, tmp_path_factory.mktemp(name)) for name, folder in FOLDERS.items()}


@pytest.mark.parametrize("name", FOLDERS)
def test_a_wheel_works_with_only_what_it_declares(name, wheels, tmp_path):
    example, flags, others = USES[name]
    environment = Environment(tmp_path)
    environment.install(*(wheels[each] for each in with_dependencies(name)))
    listing = environment.tollens("--list-plugins", "--json")
    assert listing.stderr == ""
    assert {plugin["distribution"] for plugin in json.loads(listing.stdout)} <= with_dependencies(
        name
    )
    if (FOLDERS[name] / "setup.py").exists():  # what cibuildwheel tries a compiled wheel with
        command = [tmp_path / "bin/python", ROOT / ".ci/try_readme.py", FOLDERS[name]]
        subprocess.run(command, cwd=tmp_path, check=True)
    for other in others:
        environment.install(*(wheels[each] for each in with_dependencies(other)))
    text = (ROOT / f"tests/problems/examples/{example}.smt2").read_text()
    assert f"; expect: {environment.tollens(*flags, text=text).stdout}" in text.splitlines(True)


def test_a_batch_runs_without_dask_and_the_extra_brings_it(wheels, tmp_path):
    environment, parallel = Environment(tmp_path), wheels["tollens-parallel"]
    environment.install(wheels["tollens"], parallel)
    batch = [tmp_path / "bin/tollens-batch", ROOT / "docs/examples/pigeons.cnf"]
    assert json.loads(subprocess.check_output(batch))["status"] == "unsat"
    ask = partial(environment.tollens, "--scheduler", "nowhere", text="(check-sat)")
    assert "install tollens-parallel[dask]" in ask().stdout
    environment.install(f"{parallel}[dask]")
    assert "write it as tcp://HOST:PORT" in ask().stdout


@pytest.mark.parametrize("name", FOLDERS)
def test_a_wheel_is_typed_and_holds_no_generated_source(name, wheels):
    names = zipfile.ZipFile(wheels[name]).namelist()
    assert any(each.endswith("/py.typed") for each in names)
    assert not [each for each in names if each.endswith((".c", ".cpp"))]


@pytest.mark.parametrize("installer", ["pip", "uv"])
def test_the_root_installs_from_a_git_url(installer, tmp_path):
    environment, url = Environment(tmp_path), f"git+{ROOT.as_uri()}"
    if installer == "uv":
        environment.install(url)
    else:
        environment.install("pip")
        subprocess.run([tmp_path / "bin/pip", "install", "--quiet", url], check=True)
    listing = json.loads(environment.tollens("--list-plugins", "--json").stdout)
    missing = FOLDERS.keys() - {plugin["distribution"] for plugin in listing}
    assert missing == {"tollens", "tollens-kit"}  # which have no entry point
    assert environment.tollens(ROOT / "docs/examples/combined.smt2").stdout == "unsat\n"
