"""`tollens-batch` on local processes."""

import gzip
import json
import signal
from pathlib import Path

import pytest
from formats import FORMATS
from workers import eventually, has_ended, pigeons, solving_under, start

from tollens_parallel.batch import main

EASY = "(declare-const p Bool) (check-sat) (assert (and p (not p))) (check-sat)"


def by_name(text):
    records = [json.loads(line) for line in text.splitlines()]
    found = {Path(record["file"]).name: record for record in records}
    assert len(found) == len(records)
    return found


def test_each_file_gets_one_line_and_a_bad_one_stops_nothing(tmp_path, capsys):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/-easy.smt2").write_text(EASY)
    (tmp_path / "bad.smt2").write_text("(assert q)")
    (tmp_path / "packed.cnf.gz").write_bytes(gzip.compress(b"p cnf 1 1\n1 0\n"))
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    (tmp_path / "notes.txt").write_text("not a problem")
    paths = [tmp_path, tmp_path / "bad.smt2", tmp_path / "absent.smt2"]
    assert main(["--jobs=2", "--timeout=1.5", *map(str, paths)]) == 1
    output, summary = capsys.readouterr()
    records = by_name(output)
    assert {name: record["status"] for name, record in records.items()} == {
        "-easy.smt2": "unsat",
        "bad.smt2": "error",
        "packed.cnf.gz": "sat",
        "hard.cnf": "unknown",
        "absent.smt2": "error",
    }
    assert records["-easy.smt2"]["answers"] == ["sat", "unsat"]
    assert records["bad.smt2"]["message"].startswith("bad.smt2:1:9: unknown symbol q")
    assert records["hard.cnf"]["message"] == "timeout"
    assert summary.endswith(": 2 error, 1 sat, 1 unknown, 1 unsat\n")


def test_the_memory_limit_holds_for_each_file(tmp_path, capsys):
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    assert main(["--memory=1", str(tmp_path)]) == 0
    assert by_name(capsys.readouterr().out)["hard.cnf"]["message"] == "memout"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_batch_leaves_no_process_and_resumes(tmp_path, ending):
    results = tmp_path / "results.jsonl"
    for name, text in ("a.smt2", EASY), ("b.cnf", pigeons(14)), ("c.smt2", EASY):
        (tmp_path / name).write_text(text)
    with start("tollens-batch", "--jobs=1", "--output", results, tmp_path) as run:
        first = eventually(lambda: results.exists() and results.read_text())
        (child,) = eventually(lambda: solving_under(run.pid))
        run.send_signal(ending)
    eventually(lambda: has_ended(child))
    assert results.read_text() == first
    results.write_text(first + '{"file": "/cut sh')
    (tmp_path / "b.cnf").write_text(pigeons(2))
    assert main(["--output", str(results), str(tmp_path)]) == 0
    assert results.read_text().startswith(first)
    assert sorted(by_name(results.read_text())) == ["a.smt2", "b.cnf", "c.smt2"]


def test_the_stored_results_are_resumed_and_another_format_is_refused(tmp_path, capsys):
    stored = (FORMATS / "batch-1.jsonl").read_text().replace("/problems", str(tmp_path))
    for name in "easy.smt2", "new.smt2":
        (tmp_path / name).write_text(EASY)
    (results := tmp_path / "results.jsonl").write_text(stored)
    assert main(["--output", str(results), str(tmp_path)]) == 0
    records = by_name(results.read_text())
    assert results.read_text().startswith(stored)
    assert records["new.smt2"].keys() >= records["easy.smt2"].keys()
    results.write_text(stored.replace('"version": 1', '"version": 99'))
    assert main(["--output", str(results), str(tmp_path)]) == 2
    assert "format 99" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["my notes\n", "my notes", "[1]\n"])
def test_an_output_file_that_holds_something_else_is_left_alone(tmp_path, capsys, text):
    (tmp_path / "a.smt2").write_text(EASY)
    (tmp_path / "notes").write_text(text)
    assert main(["--output", str(tmp_path / "notes"), str(tmp_path)]) == 2
    assert "something other than" in capsys.readouterr().err
    assert (tmp_path / "notes").read_text() == text
