"""The manual stays true: its samples run, its links lead somewhere, and no public name is left out.

The tutorial's samples, and those that need another program, run beside the tests of their subject.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tomllib
from pathlib import Path

import pytest
from command import tollens
from manual import PAGES, READMES, ROOT, blocks, samples

SCRIPTS = sysconfig.get_path("scripts")
LANGUAGES = {"python", "pycon", "smt2", "sh", "console", "toml", "text"}
RUN_ELSEWHERE = [ROOT / "docs/writing-a-theory.md", ROOT / "docs/clients.md"]
SURFACE = (ROOT / "tests/public_surface.txt").read_text().splitlines()


def name(path):
    return str(path.relative_to(ROOT))


def pages_with(language, but=RUN_ELSEWHERE):
    pages = [page for page in PAGES if samples(page, language) and page not in but]
    return pytest.mark.parametrize("page", pages, ids=name)


def commands(page):
    """The words of each simple command on a page."""
    text = "".join(samples(page, "sh"))
    text += "".join(re.findall(r"^\$ (.*\n)", "".join(samples(page, "console")), re.MULTILINE))
    found = [shlex.split(each, comments=True) for each in re.split(r"&&|\n", text)]
    return [words for words in found if words]


def flags_of(command):
    run = subprocess.run([Path(SCRIPTS, command), "--help"], capture_output=True, text=True)
    return set(re.findall(r"(?:^  |, )(--[a-z-]+)", run.stdout, re.MULTILINE))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A folder like a clone's root, with the commands on the path."""
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", SCRIPTS, prepend=os.pathsep)


def provide(path):
    """A stand-in for a file or a folder that a sample leaves to the reader."""
    if path.endswith("/"):
        Path(path).mkdir(exist_ok=True)
        provide(path + "problem.smt2")
    elif path.endswith((".smt2", ".cnf")) and not Path(path).exists():
        example = "backjump.cnf" if path.endswith(".cnf") else "congruence.smt2"
        shutil.copy(ROOT / "docs/examples" / example, path)


def test_every_block_says_its_language():
    assert [name(page) for page in PAGES if not dict(blocks(page)).keys() <= LANGUAGES] == []


@pages_with("python")
def test_the_python_samples_run(page, scratch):
    exec("\n".join(samples(page, "python")), {})


@pages_with("pycon", but=[])
def test_the_python_sessions_give_what_they_show(page, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs/examples/tollens-orders")
    test = doctest.DocTestParser().get_doctest("\n".join(samples(page, "pycon")), {}, "", "", 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed


@pages_with("smt2")
def test_the_scripts_give_the_replies_in_their_comments(page):
    for script in samples(page, "smt2"):
        replies = re.findall(r"\) +; (.*)", script)
        assert " ".join(tollens(text=script).stdout.split()) == " ".join(replies)


@pages_with("console")
def test_the_shell_sessions_give_what_they_show(page, scratch):
    for session in samples(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE):
            run = subprocess.run(f"({command}) 2>&1", shell=True, stdout=subprocess.PIPE, text=True)
            assert doctest.OutputChecker().check_output(shown, run.stdout, doctest.ELLIPSIS), run


@pages_with("sh")
def test_the_commands_of_tollens_run(page, scratch):
    for program, *words in commands(page):
        if (program := Path(program).name) not in ("tollens", "tollens-batch", "tollens-kit"):
            continue
        if any(word.startswith("--scheduler") for word in words):  # the cluster is the reader's
            assert {word for word in words if word.startswith("--")} <= flags_of(program)
            continue
        for word in words:
            provide(word)
        run = subprocess.run([program, *words], stdin=subprocess.DEVNULL, capture_output=True)
        assert run.returncode in (0, 10, 20), run


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_an_install_command_names_all_that_its_folders_need(page):
    """Otherwise pip would look for the rest on PyPI. A page may build on its own earlier lines."""
    named = {"tollens"}
    for words in (words for words in commands(page) if "install" in words):
        folders = [match[1] for word in words if (match := re.match(r"(\./plugins/[a-z-]+)", word))]
        texts = [(ROOT / folder / "pyproject.toml").read_text() for folder in folders]
        projects = [tomllib.loads(text)["project"] for text in texts]
        named |= {project["name"] for project in projects}
        needs = {each for project in projects for each in project["dependencies"]}
        assert {each for each in needs if each.startswith("tollens")} <= named


@pytest.mark.parametrize("script", sorted(ROOT.glob("docs/examples/*.smt2")), ids=name)
def test_the_example_scripts_are_answered(script):
    assert tollens(script).stdout.split()[0] in ("sat", "unsat")


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
        ]


@pytest.mark.parametrize("command", ["tollens", "tollens-batch"])
def test_every_flag_is_documented(command):
    manual = "\n".join(page.read_text() for page in PAGES).replace("--no-", "--")
    flags = {flag.replace("--no-", "--") for flag in flags_of(command)}
    assert "--timeout" in flags
    as_options = {f"--{each.replace('_', '-')}" for each in re.findall(r"`(\w+)`", manual)}
    assert flags - set(re.findall(r"--[a-z-]+", manual)) - as_options == set()


@pytest.mark.parametrize(
    ("module", "pages"),
    [("tollens", ["python.md", "hooks.md"]), ("tollens.plugin", ["hooks.md", "combination.md"])],
)
def test_every_public_name_of_the_core_is_in_its_reference(module, pages):
    paths = [re.match(r"[\w.]*", line)[0] for line in SURFACE if line.startswith(f"{module}.")]
    names = {path.rpartition(".")[2] for path in paths if (".plugin." in path) == ("." in module)}
    if module == "tollens.plugin":
        names |= {line.removeprefix("hook ") for line in SURFACE if line.startswith("hook ")}
    text = "".join((ROOT / "docs" / page).read_text() for page in pages)
    assert names - set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", text)))) == set()


@pytest.mark.parametrize("readme", READMES[2:], ids=name)
def test_every_name_that_a_plugin_exports_is_in_its_readme(readme):
    package = "tollens_" + readme.parent.name.replace("-", "_")
    names = {match[1] for line in SURFACE if (match := re.match(rf"{package}\.(\w+)", line))}
    assert names - set(re.findall(r"\w+", readme.read_text())) == set()


def test_the_readme_lists_every_page_and_plugin():
    readme = (ROOT / "README.md").read_text()
    links = [*map(name, ROOT.glob("docs/*.md")), *(name(each.parent) for each in READMES[1:])]
    assert [link for link in links if f"({link})" not in readme] == []


def test_ci_runs_the_readme_s_test_command():
    assert samples("README.md", "sh")[1] in (ROOT / ".ci/run").read_text()
