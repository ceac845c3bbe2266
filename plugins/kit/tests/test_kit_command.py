"""`tollens-kit new`."""

import pytest

from tollens_kit.command import main


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_name_with_hyphens_gives_an_importable_package(tmp_path, capsys):
    assert main(["new", "two-colours"]) == 0
    assert "pip install" in capsys.readouterr().out
    sources = list(tmp_path.glob("tollens-two-colours/src/tollens_two_colours/*.py"))
    assert {each.stem for each in sources} == {"__init__", "plugin", "signature", "theory"}
    for source in sources:
        compile(source.read_text(), source, "exec")


@pytest.mark.parametrize("name", ["", "Parity", "1st", "a b", "../up", "a--b", "kit"])
def test_a_bad_name_is_refused_and_writes_nothing(tmp_path, capsys, name):
    assert main(["new", name]) == 1
    assert capsys.readouterr().err.startswith("tollens-kit: error: ")
    assert not list(tmp_path.iterdir())


def test_an_existing_folder_is_left_alone(tmp_path, capsys):
    assert main(["new", "parity"]) == 0
    readme = tmp_path / "tollens-parity/README.md"
    readme.write_text("mine")
    assert main(["new", "parity"]) == 1
    assert "exists already" in capsys.readouterr().err
    assert readme.read_text() == "mine"
