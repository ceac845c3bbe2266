import gzip
import json
import signal
import subprocess
import time

import pytest
from clauses import as_assertions, as_dimacs, pigeonhole
from command import COMMAND, tollens

SCRIPT = "; café\n(declare-const |é| Bool)\n(assert |é|)\n(check-sat)\n(get-value (|é|))\n"


def saved(folder, data):
    path = folder / "problem"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def test_dimacs_gets_s_and_v_lines_and_its_exit_status(tmp_path):
    run = tollens(saved(tmp_path, "p cnf 4 3\n1 2 0\n-1 0\n-2 -3 0\n"))
    assert (run.returncode, run.stdout) == (10, "s SATISFIABLE\nv -1 2 -3 -4 0\n")
    run = tollens(text=as_dimacs(pigeonhole(3)))
    assert (run.returncode, run.stdout) == (20, "s UNSATISFIABLE\n")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("(assert x)", "problem:1:9: unknown symbol x"),
        ("p cnf 1 1\n1 x 0", "problem:2:3: expected a literal"),
        (gzip.compress(SCRIPT.encode(), mtime=0)[:-9], "the gzip data is damaged"),
        (bytes(range(1, 256)), "problem:1:1: "),
    ],
    ids=["smt-lib", "dimacs", "cut-off", "binary"],
)
def test_bad_input_gets_one_error_and_status_1(tmp_path, data, message):
    run = tollens(saved(tmp_path, data))
    assert (run.returncode, run.stderr) == (1, "")
    assert run.stdout.startswith('(error "')
    assert message in run.stdout


def test_a_missing_file_is_named():
    run = tollens("nowhere.smt2")
    assert run.returncode == 1
    assert "nowhere.smt2: cannot read the file" in run.stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--timout", "1"], "did you mean --timeout?"),
        (["--timeout", "0"], "must be above 0"),
        (["--restarts", "often"], "must be one of"),
        (["--theory", "magic"], "install tollens-magic"),
        (["--combination", "magic"], "install tollens-magic"),
        (["a", "b"], "one FILE at most"),
    ],
)
def test_bad_usage_gets_status_2(flags, message):
    run = tollens(*flags)
    assert (run.returncode, run.stdout) == (2, "")
    assert message in run.stderr


def test_statistics_go_to_standard_error_and_models_to_standard_output():
    run = tollens("--stats", "--model", text="(declare-const p Bool)(assert p)(check-sat)")
    assert run.stdout == "sat\n(\n  (define-fun p () Bool true)\n)\n"
    assert ":conflicts 0" in run.stderr
    assert ":time.search" in run.stderr


def test_plugins_are_listed_as_json_too():
    plugins = json.loads(tollens("--list-plugins", "--json").stdout)
    header, *rows = tollens("--list-plugins").stdout.splitlines()
    assert header.split() == ["name", "kind", "version", "distribution", "needs"]
    assert [row.split()[:4] for row in rows] == [list(each.values())[:4] for each in plugins]


def test_a_timeout_gives_unknown_with_its_reason(tmp_path):
    script = as_assertions(pigeonhole(14)) + "(check-sat)(get-info :reason-unknown)"
    run = tollens("--timeout", 1, saved(tmp_path, script))
    assert (run.returncode, run.stdout) == (0, "unknown\n(:reason-unknown timeout)\n")
    run = tollens("--timeout", 0.2, saved(tmp_path, as_dimacs(pigeonhole(14))))
    assert (run.returncode, run.stdout) == (0, "s UNKNOWN\n")
    assert "timeout" in run.stderr


@pytest.fixture
def dialogue():
    pipe = subprocess.PIPE
    with subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        yield process
        process.kill()


def ask(process, text):
    process.stdin.write(text)
    process.stdin.flush()
    return process.stdout.readline().strip()


def test_a_dialogue_answers_each_command_as_it_comes(dialogue):
    assert ask(dialogue, "(declare-const p Bool)\n(check-sat)") == "sat"
    assert ask(dialogue, "\n(assert nope)\n").startswith('(error "<stdin>:3:9: ')
    assert ask(dialogue, '(assert (not p)) (echo "half") (check-sat-ass') == '"half"'
    assert ask(dialogue, "uming (p))") == "unsat"
    dialogue.stdin.close()
    assert dialogue.wait() == 1


def test_ctrl_c_ends_the_search_but_not_the_dialogue(dialogue):
    assert ask(dialogue, f'(push){as_assertions(pigeonhole(14))}(echo "")(check-sat)') == '""'
    time.sleep(0.5)
    dialogue.send_signal(signal.SIGINT)
    assert dialogue.stdout.readline() == "unknown\n"
    assert ask(dialogue, "(get-info :reason-unknown)") == "(:reason-unknown interrupted)"
    assert ask(dialogue, "(pop)(check-sat)") == "sat"
