"""Sizes past the stated limits, deep terms, stopping, and output that cannot be written."""

import gzip
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from clauses import as_assertions, as_dimacs, pigeonhole
from command import COMMAND, tollens
from scripts import replies

from tollens import TollensError, UndecidedError, from_smtlib, run_smtlib
from tollens.plugin import OutputFile

PIPE = subprocess.PIPE
DEPTH = int(os.environ.get("TOLLENS_DEPTH", "5000"))  # 400,000 takes some minutes
NAMES = """(declare-sort U 0) (declare-fun f (U U) U) (declare-const a U)
(declare-const p Bool) (declare-const q Bool) (declare-const x Real) (declare-const y Real)
(declare-const i Int) (declare-const j Int) (declare-const A (Array Int Int))"""


def capped(**caps):
    def apply():
        for name, most in caps.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))

    # Under a cap on file size, Python would leave its compiled modules cut short.
    return {"preexec_fn": apply, "env": os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}}


def saved(folder, data):
    (folder / "problem").write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / "problem"


def bomb(megabytes):
    return gzip.compress(b" " * (1 << 20)) * megabytes


LONG, HUGE = "9" * 1_000_001, 10**12
TOO_LARGE = {
    "numeral": f"(assert (> {LONG} 0))",
    "negative": f"(assert (> -{LONG} 0))",
    "decimal": f"(assert (> 0.{LONG} 0))",
    "bv-numeral": f"(assert (= (_ bv{LONG} 8) #x00))",
    "index": f"(assert ((_ divisible {LONG[:2000]}) 1))",
    "width": f"(declare-const v (_ BitVec {HUGE}))",
    "repeat": f"(assert (= ((_ repeat {HUGE}) #b1) #b1))",
    "extension": f"(assert (= ((_ zero_extend {HUGE}) #b1) #b1))",
    "exponent": f"(assert (= (^ 2 {HUGE}) 0))",
    "power": f"(assert (= (** 2 {HUGE}) 0)) (check-sat)",
    "push": f"(push {HUGE})",
    "sort": f"(declare-const v {'(Array Bool ' * 1000}Bool{')' * 1000})",
    "header": f"p cnf {HUGE} 1\n1 0\n",
    "literal": f"p cnf 1 1\n{HUGE} 0\n",
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_past_a_limit_comes_a_short_error_with_the_place(tmp_path, kind):
    run = tollens(saved(tmp_path, TOO_LARGE[kind]), **capped(AS=1 << 29, CPU=10))
    assert (run.returncode, run.stderr) == (1, "")
    assert run.stdout.startswith(f'(error "{tmp_path}/problem:{1 + (kind == "literal")}:')
    assert len(run.stdout) < 400
    assert "a bug" not in run.stdout


def test_input_that_is_too_large_is_not_read_to_its_end(tmp_path):
    caps = capped(AS=1 << 30, CPU=10)
    assert "unpacks to more than" in tollens(saved(tmp_path, bomb(2500)), **caps).stdout
    os.truncate(saved(tmp_path, "("), 3 << 30)
    assert "over the limit of 2 GiB" in tollens(tmp_path / "problem", **caps).stdout


def test_running_out_of_memory_is_an_answer(tmp_path):
    path = saved(tmp_path, "p cnf 60000000 1\n60000000 0\n")
    for run in tollens(path, **capped(AS=1 << 28)), tollens("--memory", 100, path):
        assert (run.stdout, run.stderr) == ("s UNKNOWN\n", "tollens: unknown: memout\n")


def answers_and_prints(formula):
    script = f"{NAMES} (define-const big Bool {formula}) (assert big) (check-sat)"
    answer, value, model, shown = replies(script + "(get-value (big)) (get-model) (get-assertions)")
    assert (answer, value, model[:15]) == ("sat", "((big true))", "(\n  (define-fun")
    assert from_smtlib(f"{NAMES} (assert {shown[1:-1]})")[0] is from_smtlib(script)[0]


@pytest.mark.parametrize(
    ("whole", "layer", "core"),
    [
        ("@", "(xor q @)", "p"),
        ("(distinct a @)", "(f a @)", "a"),
        ("(> @ 3)", "(+ y @)", "x"),
        ("(> @ 3)", "(- j @)", "i"),
        ("(= (select @ j) 3)", "(store @ i j)", "A"),
        ("(= @ 3)", "(select A @)", "i"),
    ],
)
def test_terms_nest_deeper_than_any_stack(whole, layer, core):
    before, after = layer.split("@")
    answers_and_prints(whole.replace("@", before * DEPTH + core + after * DEPTH))


@pytest.mark.parametrize(
    ("first", "step", "body"),
    [
        ("p", "(xor (and t p) (or t q))", "t"),
        ("a", "(f t t)", "(distinct t a)"),
        ("x", "(+ t t)", "(> t y 1)"),
        ("i", "(ite p t (+ t j))", "(> t j 1)"),
        ("A", "(store t (select t i) j)", "(distinct t A)"),
    ],
)
def test_a_chain_of_lets_is_never_written_out(first, step, body):
    answers_and_prints(f"(let ((t {first})) " + f"(let ((t {step})) " * 2000 + body + ")" * 2001)


SQUARES = "(let ((t 3)) " + "(let ((t (* t t))) " * 100 + "t" + ")" * 101
DOUBLING = "(declare-fun g (Bool Bool) Bool) (define-fun d0 ((p Bool)) Bool (g p p))" + "".join(
    f"(define-fun d{n + 1} ((p Bool)) Bool (d{n} (d{n} p)))" for n in range(40)
)
ENDLESS = {
    "reading": DOUBLING,
    "rewriting": f"(assert (> {SQUARES} 0)) (check-sat)",
    "search": as_assertions(pigeonhole(14)) + "(check-sat)",
    "dimacs": as_dimacs(pigeonhole(14)),
}


@pytest.mark.parametrize("phase", ENDLESS)
def test_a_timeout_and_ctrl_c_end_every_phase(tmp_path, phase):
    path = saved(tmp_path, ENDLESS[phase])
    run = tollens("--timeout", 0.3, path)
    assert (run.returncode, run.stderr) == (0, "tollens: unknown: timeout\n")
    assert run.stdout in ("unknown\n", "s UNKNOWN\n")
    os.mkfifo(fifo := tmp_path / "fifo")
    with subprocess.Popen([*COMMAND, fifo], stdout=PIPE, stderr=PIPE, text=True) as process:
        fifo.write_text(ENDLESS[phase])  # which waits until the command has started
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60) == (run.stdout, "tollens: unknown: interrupted\n")


def test_a_timeout_holds_while_one_call_keeps_python_from_its_signals(tmp_path):
    stuck = "import tollens; tollens.Solver.check = lambda _: sum(range(10**12))"
    words = [sys.executable, "-c", stuck + "; import tollens.__main__", "--timeout", "0.5"]
    words.append(saved(tmp_path, "(check-sat)"))
    run = subprocess.run(words, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stdout, run.stderr) == (
        0,
        "unknown\n",
        "tollens: unknown: timeout\n",
    )


def test_limits_hold_while_unpacking(tmp_path):
    path = saved(tmp_path, bomb(250))
    assert tollens("--timeout", 0.001, path).stderr == "tollens: unknown: timeout\n"
    assert tollens("--memory", 100, path).stderr == "tollens: unknown: memout\n"
    with pytest.raises(UndecidedError, match="timeout"):
        from_smtlib(path, timeout=0.001)


def test_a_timeout_holds_while_clauses_fail_to_arrive():
    with subprocess.Popen([*COMMAND, "--timeout", "0.1"], stdin=PIPE, stdout=PIPE) as process:
        process.stdin.write(b"p cnf 1 1\n")
        process.stdin.flush()
        assert process.stdout.read() == b"s UNKNOWN\n"


def test_memory_holds_while_a_command_never_ends():
    with subprocess.Popen(["yes", "(" * 999], stdout=PIPE) as endless:
        run = subprocess.run([*COMMAND, "--memory", "80"], stdin=endless.stdout, stdout=PIPE)
    assert run.stdout == b'(error "<stdin>:1:1: the command was stopped: memout")\n'


def test_a_query_that_is_stopped_is_not_taken_for_a_check(tmp_path):
    run = tollens("--timeout", 1, saved(tmp_path, f"(check-sat)\n(get-value ({SQUARES}))"))
    assert (
        run.stdout == f'sat\n(error "{tmp_path}/problem:2:1: the command was stopped: timeout")\n'
    )


def test_a_timeout_holds_while_a_model_evaluates_a_recursive_definition():
    start = """(define-fun-rec g ((n Int)) Int (ite (<= n 0) 0 (+ 1 (g (- n 1)))))
    (declare-const p Bool) (assert p)"""
    assert run_smtlib(f"{start} (check-sat (or p (= (g {HUGE}) 1)))", timeout=0.5) == ["unknown"]
    with pytest.raises(UndecidedError, match="timeout"):
        run_smtlib(f"{start} (check-sat) (get-value ((g {HUGE})))", timeout=2)


@pytest.mark.parametrize("redirection", ["> /dev/full", ">&-", "| true"])
@pytest.mark.parametrize("text", ['(echo "text")' * 20_000, "p cnf 50000 0"], ids=["smt", "cnf"])
def test_replies_that_cannot_be_written_give_one_line(tmp_path, redirection, text):
    shell = ["bash", "-o", "pipefail", "-c", f'"$@" {redirection}', "-"]
    run = subprocess.run([*shell, *COMMAND, saved(tmp_path, text)], stderr=PIPE, text=True)
    assert (run.returncode, run.stderr.count("\n")) == (1, 1)
    assert "cannot write the reply" in run.stderr


@pytest.mark.parametrize(
    ("words", "status", "output"),
    [
        (
            "--help > /dev/full",
            1,
            "tollens: error: cannot write the reply: No space left on device",
        ),
        ("<&-", 1, "tollens: error: cannot read standard input: Bad file descriptor"),
        ("--stats <<< '(check-sat)' 2> /dev/full", 0, "sat"),
        ("--stats <<< '(check-sat)' 2>&-", 0, "sat"),
    ],
)
def test_other_streams_may_fail_too(words, status, output):
    run = subprocess.run(["bash", "-c", f'"$@" {words}', "-", *COMMAND], capture_output=True)
    assert (run.returncode, (run.stdout + run.stderr).decode()) == (status, output + "\n")


@pytest.mark.parametrize("flag", ["--proof", "--trace-json", "--trace-dot", "--trace-html"])
def test_a_file_that_cannot_be_finished_is_removed(tmp_path, flag):
    problem = saved(tmp_path, as_dimacs(pigeonhole(5)))
    for path in tmp_path / "output", Path("/dev/full"):
        run = tollens(flag, path, problem, **capped(FSIZE=500))
        assert (run.returncode, run.stderr, run.stdout.count("\n")) == (1, "", 1)
        assert run.stdout.startswith('(error "cannot write the ')
    assert not (tmp_path / "output").exists()


def test_an_output_file_keeps_failing_once_it_has():
    file = OutputFile("/dev/full", "the notes")
    for text in "some", "":
        with pytest.raises(TollensError, match="cannot write the notes to /dev/full: No space"):
            file.write(text)


def test_a_proof_may_go_down_a_pipe_but_not_over_the_input(tmp_path):
    problem = saved(tmp_path, as_dimacs(pigeonhole(3)))
    assert tollens("--proof", "/dev/stderr", problem).stderr.splitlines()[-1] == "0"
    assert tollens("--proof", problem, problem).returncode == 2
    assert problem.read_text().startswith("p cnf")


def test_a_script_writes_files_only_if_allowed_and_then_whole(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    script = f'(set-option :regular-output-channel "{log}") (check-sat)'
    assert tollens(text=script).stdout == "unsupported\nsat\n"
    run = tollens("--channel-files", text=script + "(reset) (get-option :regular-output-channel)")
    assert (run.stdout, log.read_text()) == ('"stdout"\n', "earlier\nsat\n")
    run = tollens("--channel-files", text=script + "(check-sat)" * 9, **capped(FSIZE=30))
    assert (run.returncode, run.stderr.count("\n"), log.read_text()) == (1, 1, "earlier\nsat\n")
