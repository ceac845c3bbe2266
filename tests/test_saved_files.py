"""Input as people save and write it gets the answer that clean input does, by every route."""

import bz2
import gzip
import io
import lzma
import os
import random
import subprocess
import tarfile
import time
import warnings
import zipfile

import pytest
import readers
from command import COMMAND
from scripts import replies

from tollens import InputError, TollensError, from_dimacs, from_smtlib, parse_term, run_smtlib

SCRIPT = """; café – “quoted”
(set-info :source |two
lines|)
(declare-const |é€| Bool) (declare-const |a
b| Bool)
(assert (and |é€| (not |a
b|)))
(check-sat)
(get-value (|é€| |a
b|))
"""  # noqa: RUF001
REPLIES = ["sat", "((|é€| true) (|a\nb| false))"]
CLAUSES = "c café\np cnf 3 3\n1 -2\nc within\n3 0\n-1 0 -3 0\n"

WAYS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no-final-newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" (", "\t(").replace(" 3", "\t3").encode(),
    "gz": lambda text: gzip.compress(text.encode("utf-16")),
    "gz-joined": lambda text: gzip.compress(text[:20].encode()) + gzip.compress(text[20:].encode()),
    "bz2": lambda text: bz2.compress(text.encode("utf-8-sig")),
    "xz": lambda text: lzma.compress(text.encode("cp1252")),
}


def run(*arguments, data=b"", **details):
    done = subprocess.run([*COMMAND, *arguments], input=data, capture_output=True, **details)
    return done.returncode, done.stdout.decode(), done.stderr.decode()


@pytest.mark.parametrize("way", WAYS)
def test_python_reads_bytes_and_paths_however_they_were_saved(tmp_path, way):
    path = tmp_path / "problem"
    path.write_bytes(WAYS[way](SCRIPT))
    assert run_smtlib(path) == run_smtlib(path.read_bytes()) == REPLIES
    assert from_smtlib(path)[0] is from_smtlib(SCRIPT)[0]
    path.write_bytes(WAYS[way](CLAUSES))
    assert list(from_dimacs(path)) == [[1, -2, 3], [-1], [-3]]


@pytest.mark.parametrize("way", WAYS)
def test_the_command_reads_files_and_pipes_however_they_were_saved(tmp_path, way):
    for text, expected in (
        (SCRIPT, (0, "\n".join(REPLIES) + "\n", "")),
        (CLAUSES, (10, "s SATISFIABLE\nv -1 -2 -3 0\n", "")),
    ):
        (tmp_path / "problem").write_bytes(WAYS[way](text))
        assert run(tmp_path / "problem") == run(data=WAYS[way](text)) == expected


@pytest.mark.parametrize("way", ["bom", "utf-16-le", "xz"])
def test_a_pipe_may_deliver_its_first_bytes_one_by_one(way):
    data, pipe = WAYS[way](SCRIPT), subprocess.PIPE
    with subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, bufsize=0) as process:
        for place in range(6):
            process.stdin.write(data[place : place + 1])
            time.sleep(0.05 if place else 0.4)
        assert process.communicate(data[6:])[0].decode() == "\n".join(REPLIES) + "\n"


def test_text_may_keep_its_byte_order_marks():
    assert run_smtlib('\ufeff(echo "1")\n\ufeff(check-sat)') == ['"1"', "sat"]
    assert len(from_dimacs("\ufeff" + CLAUSES)) == 3


@pytest.mark.parametrize("name", ["a.cnf.gz", "-x", 'é "b" $(c)\n', os.fsdecode(b"\xff")])
def test_a_name_says_nothing(tmp_path, name):
    (tmp_path / name).write_text("(check-sat)(assert x)")
    status, output, remarks = run("--", name, cwd=tmp_path)
    assert (status, output[:12], remarks) == (1, 'sat\n(error "', "")


@pytest.mark.parametrize("read", [from_smtlib, run_smtlib, from_dimacs])
def test_a_name_in_place_of_the_text_is_told_to_be_a_path(read):
    with pytest.raises(TollensError, match=r"give Path\('some/problem.cnf.gz'\)"):
        read("some/problem.cnf.gz")


def archive(kind):
    data = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(data, "w") as file:
            file.writestr("a.smt2", SCRIPT)
    else:
        with tarfile.open(fileobj=data, mode="w:gz") as file:
            file.addfile(tarfile.TarInfo("c.cnf"))
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (archive("zip"), "this is a zip file: unpack it first"),
        (archive("tar"), "this is a tar file: unpack it first"),
        (gzip.compress(b"(check-sat)")[:-4] + b"oops", "the gzip data is damaged"),
        (bz2.compress(b"(check-sat)")[:-4], "the bz2 data is damaged"),
        (lzma.compress(b"(check-sat)")[:-4], "the lzma data is damaged"),
        ("(check-sat)".encode("utf-16")[:-1], "starts like UTF-16 text, but is not"),
        ("(assert\u00a0true)", r"1:8: NO-BREAK SPACE \(U\+00A0\)"),
        ("(echo “a”)", "1:7: LEFT DOUBLE QUOTATION MARK"),
        ("(assert (> 1e3 0))", "'1e3' is no number"),
        ("(declare-const x Float32)", "Float32 belongs to floating point"),
        ("(assert (lambda ((x Bool)) x))", "lambda belongs to higher-order logic"),
        ("(declare-sort-parameter A)", "belongs to polymorphism"),
        ("(declare-const length Int) (assert (> lenght 0))", "did you mean length"),
        ("(declare-const x int)", "unknown sort int; did you mean Int"),
        ("(assert (nto true))", "did you mean not"),
    ],
    ids=lambda each: "" if isinstance(each, bytes) else each,
)
def test_what_cannot_be_read_gets_its_cause(data, cause):
    with pytest.raises(TollensError, match=cause):
        run_smtlib(data)


@pytest.mark.parametrize("text", ["(not true) false", "|true", "true )", ""])
def test_a_term_is_all_of_its_text(text):
    with pytest.raises(InputError):
        parse_term(text)


def test_dimacs_that_is_off_gets_a_warning_and_a_cut_off_file_an_error():
    with pytest.warns(UserWarning, match="the header says 1 variables"):
        assert list(from_dimacs("p cnf 1 1\n1 2 0\n%\n0\n")) == [[1, 2]]
    status, _, remarks = run(data=b"p cnf 1 5\n1 0\n")
    assert (status, remarks.count("warning")) == (10, 1)
    status, output, _ = run(data=b"p cnf 2 2\n1 0\n-1 2")
    assert (status, "ends inside this clause" in output) == (1, True)


@pytest.mark.parametrize(
    "fact",
    [
        "(= (+ -5 5) 0)",
        "(< -2.5 -2)",
        "(=> (= i x) (= (+ i 0.5) (+ x (/ 1 2))))",
        "(= (ite p 1 2.5) (ite p 1.0 (/ 5 2)))",
        "(= (f 1) (f 1.0))",
        "(and (= (to_real x) x) (= (to_int i) i) (is_int i))",
        "(implies (and p) (or p))",
        "(iff (if p true false) p)",
        "(= (rem 7 -2) (- (rem -7 2)) -1)",
        "(= (^ 2 10) 1024)",
    ],
)
def test_what_users_of_z3_write_means_what_it_does_there(fact):
    names = "(declare-const p Bool) (declare-const i Int) (declare-const x Real)"
    script = f"{names} (declare-fun f (Real) Int) (push) (assert (not {fact})) (check-sat) (pop)"
    assert replies(f"{script} (check-sat {fact})") == ["unsat", "sat"]


@pytest.mark.parametrize(
    ("flag", "meant"),
    [
        ("--theory=lai", "lia"),
        ("--strategy=ofline", "offline"),
        ("--combination=sostak", "shostak"),
    ],
)
def test_a_misspelt_plugin_gets_the_nearest_and_no_advice_to_install_it(flag, meant):
    status, _, remarks = run(flag)
    assert (status, remarks.endswith(f"; did you mean {meant}?\n")) == (2, True)
    assert "tollens-" not in remarks


def test_a_misspelt_option_gets_the_nearest():
    status, output, remarks = run(data=b"(set-option :produce-model true)(get-info :verison)")
    assert (status, output) == (0, "unsupported\nunsupported\n")
    assert "<stdin>:1:1: unknown :produce-model; did you mean :produce-models?" in remarks
    assert "did you mean :version?" in remarks


@pytest.mark.parametrize(("read", "text"), [(readers.smtlib, SCRIPT), (readers.dimacs, CLAUSES)])
def test_damaged_text_gets_an_error_with_a_place_or_is_read_rightly(read, text):
    rng, words = random.Random(0), [*readers.WORDS.split(), "\r", "\n", "\ufeff", "\0", ""]
    with warnings.catch_warnings(action="ignore"):
        for _ in range(300):
            start = rng.randrange(len(text))
            read((text[:start] + rng.choice(words) + text[start + rng.randrange(4) :]).encode())
