"""The manual stays true: its samples run, its links lead somewhere, and it names every flag."""

import re
from pathlib import Path

import pytest
from command import tollens

ROOT = Path(__file__).parent.parent
READMES = [ROOT / "README.md", ROOT / "core/README.md", *sorted(ROOT.glob("plugins/*/README.md"))]
PAGES = [*READMES, *sorted(ROOT.glob("docs/*.md"))]


def name(path):
    return str(path.relative_to(ROOT))


@pytest.mark.parametrize("page", READMES, ids=name)
def test_the_python_samples_run(page):
    samples = re.findall(r"^```python\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
    exec("\n".join(samples), {})


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_flag_is_documented():
    manual = "\n".join(page.read_text() for page in PAGES).replace("--no-", "--")
    flags = set(re.findall(r"(?:^  |, )(--[a-z-]+)", tollens("--help").stdout, re.MULTILINE))
    assert "--timeout" in flags
    for flag in sorted(flag.replace("--no-", "--") for flag in flags):
        assert flag in manual or f"`{flag[2:].replace('-', '_')}`" in manual


def test_the_readme_lists_every_page_and_plugin():
    readme = (ROOT / "README.md").read_text()
    links = [*map(name, ROOT.glob("docs/*.md")), *(name(each.parent) for each in READMES[1:])]
    assert [link for link in links if f"({link})" not in readme] == []


def test_ci_runs_the_readme_s_test_command():
    command = re.findall(r"^```sh\n(.*)\n", (ROOT / "README.md").read_text(), re.MULTILINE)[1]
    assert command in (ROOT / ".ci/run").read_text().splitlines()


@pytest.mark.parametrize("script", sorted(ROOT.glob("docs/examples/*.smt2")), ids=name)
def test_the_example_scripts_are_answered(script):
    assert tollens(script).stdout.split()[0] in ("sat", "unsat")
