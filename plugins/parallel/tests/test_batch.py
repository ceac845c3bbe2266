"""`tollens-batch` on local processes."""

import gzip
import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from formats import FORMATS
from workers import SCRIPTS, eventually, has_ended, pigeons, solving_under, start

from tollens_parallel.batch import main

EASY = "(declare-const p Bool) (check-sat) (assert (and p (not p))) (check-sat)"


def by_name(text):
    records = [json.loads(line) for line in text.splitlines() if line]
    found = {Path(record["file"]).name: record for record in records}
    assert len(found) == len(records)
    return found


def test_each_file_gets_one_line_and_a_bad_one_stops_nothing(tmp_path, capfd):
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/-easy.smt2").write_text(EASY)
    (tmp_path / "bad.smt2").write_text("(assert q)")
    (tmp_path / "packed.cnf.gz").write_bytes(gzip.compress(b"p cnf 1 1\n1 0\n"))
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    (tmp_path / "notes.txt").write_text("not a problem")
    paths = [tmp_path, tmp_path / "bad.smt2", tmp_path / "absent.smt2"]
    assert main(["--jobs=2", "--timeout=1.5", *map(str, paths)]) == 1
    output, summary = capfd.readouterr()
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


def test_the_memory_limit_holds_for_each_file(tmp_path, capfd):
    (tmp_path / "hard.cnf").write_text(pigeons(14))
    assert main(["--memory=1", str(tmp_path)]) == 0
    assert by_name(capfd.readouterr().out)["hard.cnf"]["message"] == "memout"


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_batch_leaves_no_process_and_resumes(tmp_path, capfd, ending):
    results = tmp_path / "results.jsonl"
    for name, text in ("a.smt2", EASY), ("b.cnf", pigeons(14)), ("c.smt2", EASY):
        (tmp_path / name).write_text(text)
    with start("tollens-batch", "--jobs=1", "--output", results, tmp_path) as run:
        first = eventually(lambda: results.exists() and results.read_text())
        (child,) = eventually(lambda: solving_under(run.pid))
        assert main(["--output", str(results), str(tmp_path)]) == 2
        assert "another batch is writing" in capfd.readouterr().err
        run.send_signal(ending)
    eventually(lambda: has_ended(child))
    assert results.read_text() == first
    results.write_text(first + '\n{"file": "/cut sh')
    (tmp_path / "b.cnf").write_text(pigeons(2))
    assert main(["--output", str(results), str(tmp_path)]) == 0
    assert results.read_text().startswith(first)
    assert sorted(by_name(results.read_text())) == ["a.smt2", "b.cnf", "c.smt2"]


def test_ctrl_c_ends_a_batch_whichever_thread_receives_it(tmp_path):
    def interrupt_this_thread():
        (child,) = eventually(lambda: solving_under(os.getpid()))
        eventually(lambda: sum(child.cpu_times()) > 0.1)  # by when the batch is only waiting
        signal.raise_signal(signal.SIGINT)
        eventually(lambda: has_ended(child))

    (tmp_path / "hard.cnf").write_text(pigeons(14))
    with ThreadPoolExecutor() as threads:
        interrupted = threads.submit(interrupt_this_thread)
        assert main(["--timeout=90", str(tmp_path)]) == 130
    interrupted.result()


def test_a_batch_of_only_unreadable_files_ends(tmp_path, capfd):
    assert main([str(tmp_path / "absent.smt2")]) == 1
    assert by_name(capfd.readouterr().out)["absent.smt2"]["status"] == "error"


def test_the_stored_results_are_resumed_and_another_format_is_refused(tmp_path, capfd):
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
    assert "format 99" in capfd.readouterr().err


@pytest.mark.parametrize("text", ["my notes\n", "my notes", "[1]\n"])
def test_an_output_file_that_holds_something_else_is_left_alone(tmp_path, capfd, text):
    (tmp_path / "a.smt2").write_text(EASY)
    (tmp_path / "notes").write_text(text)
    assert main(["--output", str(tmp_path / "notes"), str(tmp_path)]) == 2
    assert "something other than" in capfd.readouterr().err
    assert (tmp_path / "notes").read_text() == text


def test_any_name_will_do_and_only_a_reply_counts_as_an_answer(tmp_path, capfd):
    (tmp_path / "-").write_text(EASY)
    (tmp_path / "LOUD.SMT2").write_text(EASY)
    (tmp_path / "noisy.smt2").write_text(
        "(declare-const unsat Bool) (declare-const |(\nunsat\n| Bool) (check-sat) (get-model)"
        '(echo "|\nunsat\n") (get-value ((not ; "(\nunsat\n))) (check-sat)'
    )
    assert main([str(tmp_path), "--timeout=30", str(tmp_path / "-")]) == 0
    answers = {name: each["answers"] for name, each in by_name(capfd.readouterr().out).items()}
    assert answers == {
        "-": ["sat", "unsat"],
        "LOUD.SMT2": ["sat", "unsat"],
        "noisy.smt2": ["sat", "sat"],
    }


@pytest.mark.parametrize(
    ("words", "status", "remark"),
    [
        ("--outptu x", 2, "unknown flag --outptu; did you mean --output?"),
        ("--jobs 0", 2, "--jobs: it must be a whole number from 1 to 256, not 0"),
        ("--timeout soon", 2, "--timeout: it must be a number above 0, not soon"),
        ("--output .", 2, "cannot write the results to .: Is a directory"),
        ("--output /dev/full", 2, "to /dev/full: No space left on device"),
        ("> /dev/full", 2, "to standard output: No space left on device"),
        (">&-", 2, "standard output is closed"),
        ("2>&- | cut -d, -f2 >&2", 0, '"status": "unsat"'),
    ],
)
def test_bad_flags_and_streams_get_a_line_that_says_why(tmp_path, words, status, remark):
    (tmp_path / "a.smt2").write_text(EASY)
    shell = ["bash", "-o", "pipefail", "-c", f'"$0" a.smt2 {words}', SCRIPTS / "tollens-batch"]
    run = subprocess.run(shell, cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr[-len(remark) - 1 :]) == (status, remark + "\n")
