"""Fuzz the SMT-LIB or the DIMACS reader with atheris, starting from the files under problems/.

    python tests/fuzz/readers.py smtlib -max_total_time=120

Flags after the reader's name go to libFuzzer. Any input must get replies or an error with a place,
and nothing else. A script must get the same replies however it is cut into chunks, and clauses
must be those that a plain reading gives. The kernels guide the search too if clang built them with
-fsanitize=fuzzer-no-link, and LD_PRELOAD names atheris's ubsan_with_fuzzer.so.
"""

import re
import sys
import tempfile
import warnings
from pathlib import Path

PROBLEMS = Path(__file__).parents[1] / "problems"
WORDS = """
    ( ) | " ; ! _ as let forall exists match par :named :pattern #b #x - . 0 4294967296 -5
    Bool Int Real Array BitVec String Set const ** ^ divisible extract repeat @U_0
    declare-sort define-sort declare-datatypes define-fun define-fun-rec push pop reset
    reset-assertions get-assertions get-option set-option :global-declarations :print-success
    :regular-output-channel get-info echo exit p cnf c % 67108865
"""


def read_script(data, chunk):
    from tollens import Solver
    from tollens._budget import Budget
    from tollens._languages.channels import Channels
    from tollens._languages.interpreter import Interpreter
    from tollens._languages.reader import Reader
    from tollens._plugins.specs import CommandSpec

    chunks = (data[start : start + chunk] for start in range(0, len(data), chunk))
    budget, channels = Budget(), Channels()
    reader = Reader(b"", "script", lambda: next(chunks, b""), budget)

    class Reading(Interpreter):
        def _execute(self, spec):
            if spec.name in ("check-sat", "get-qe") or spec.name.endswith("assuming"):
                spec = CommandSpec(spec.name, lambda script: None)  # the search has its own fuzzer
            super()._execute(spec)

    Reading(lambda: Solver(timeout=2), reader, budget, channels, dialogue=True)._run()
    # Fresh names are numbered across runs.
    return [re.sub(r"!\d+", "!", reply) for reply in channels.replies]


def smtlib(data):
    from tollens import TollensError
    from tollens._budget import Budget
    from tollens._languages.source import decoded

    try:
        data = decoded(data, "script", Budget())
    except TollensError:
        return
    replies = read_script(data, len(data) or 1)
    for reply in replies:
        assert not reply.startswith('(error "') or re.match(r'\(error "script:\d+:\d+: ', reply)
        assert not re.match(r'\(error "script:\d+:\d+: a bug', reply), reply
    if len(data) % 3 == 0 and not any("was stopped" in reply for reply in replies):
        assert read_script(data, 1 + len(data) % 7) == replies


def dimacs(data):
    from tollens import TollensError, from_dimacs

    try:
        cnf = from_dimacs(data)
    except TollensError:
        return
    if data.isascii() and b"\0" not in data[:2]:
        words = re.split(rb"[%\x1a]", re.sub(rb"[cp][^\r\n]*", b" ", data))[0].split()
        assert [each for clause in cnf for each in (*clause, 0)] == [*map(int, words)]


def main():
    import atheris

    readers = {"smtlib": (smtlib, ".smt2"), "dimacs": (dimacs, ".cnf")}
    if len(sys.argv) < 2 or sys.argv[1] not in readers:
        sys.exit(__doc__)
    read, suffix = readers[sys.argv[1]]
    warnings.simplefilter("ignore")
    with atheris.instrument_imports(include=["tollens._languages", "tollens._terms"]):
        import tollens.plugin  # noqa: F401
    folder = Path(tempfile.mkdtemp(prefix="tollens-readers-"))
    print(f"the inputs, and any that fails, go to {folder}")
    (folder / "words").write_text(
        "".join('"' + word.replace('"', '\\"') + '"\n' for word in WORDS.split())
    )
    (corpus := folder / "corpus").mkdir()
    for path in PROBLEMS.glob(f"*/*{suffix}"):
        (corpus / path.name).write_bytes(re.sub(rb"(?m)^;.*\n", b"", path.read_bytes()))
    flags = [f"-dict={folder}/words", f"-artifact_prefix={folder}/", "-max_len=600", "-timeout=60"]
    atheris.Setup([sys.argv[0], *flags, "-max_total_time=120", *sys.argv[2:], str(corpus)], read)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
