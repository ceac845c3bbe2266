"""A seeded differential fuzzer: random scripts and options, judged by z3 and cvc5.

Each fault is shrunk and written to a file that starts with its options. Exits with 1 if any was
found. Script number n of a logic is always the same, so --start and --count replay it.
"""

import argparse
import faulthandler
import multiprocessing
import random
import re
import sys
from collections import Counter, defaultdict, deque
from contextlib import contextmanager, nullcontext
from functools import cache
from itertools import islice
from pathlib import Path
from time import monotonic

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))

from generate import generated, mutated, random_options
from grammar import LOGICS
from judge import Outcome, judge
from sexpr import depth, parse, script_text
from shrink import shrink

_BATCH = 2500  # scripts for one process, which a crash or a hang takes down
_PATIENCE = 60  # seconds for Tollens to run one script; the oracles' time does not count
_DEEPEST = 200  # brackets, in a file to mutate: the fuzzer's own walks recur
_EXAMPLES = str(Path(__file__).parent.parent / "problems" / "examples")


@cache
def _files(source):
    path = Path(source)
    paths = [path] if path.is_file() else sorted(path.rglob("*.smt2"))
    return [each for each in paths if depth(each.read_text(errors="replace")) <= _DEEPEST]


def case(source, number, timeout):
    """The script, options and choice of cores for a logic, or for a file or folder to mutate."""
    rng = random.Random(f"{Path(source).name} {number}")
    if source in LOGICS:
        commands = generated(rng, source)
    else:
        commands = mutated(rng, parse(rng.choice(_files(source)).read_text(errors="replace")))
    options = random_options(rng, source, is_small=len(commands) < 40)
    return commands, {"timeout": timeout, **options}, rng.random() < 0.25


def _kind(fault):
    """An error must keep its words while a script shrinks, or any ill-sorted one would do."""
    return re.sub(r"\d+", "", fault) if fault.startswith("error") else fault.split(":")[0]


@contextmanager
def _watchdog():
    faulthandler.dump_traceback_later(_PATIENCE, exit=True)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()


def trial(source, number, timeout, watch=nullcontext):
    """The outcome, and the shrunk script if it is a fault."""
    commands, options, cores = case(source, number, timeout)
    outcome = judge(commands, options, cores, watch)
    if outcome.fault is None:
        return outcome, commands

    def still_fails(candidate):
        try:
            fault = judge(candidate, options, cores, watch).fault or ""
        except (IndexError, ValueError):  # shrinking has unbalanced the scopes
            return False
        return _kind(fault) == _kind(outcome.fault)

    return outcome, shrink(commands, still_fails)


def _work(jobs, timeout, connection):
    faulthandler.enable()
    for job in jobs:
        connection.send(trial(*job, timeout, _watchdog))


def outcomes(jobs, timeout):
    """(job, outcome, script) for each job. One that kills its process is a fault."""
    waiting = deque(jobs)
    while waiting:
        batch = list(islice(waiting, _BATCH))
        receiver, sender = multiprocessing.Pipe(duplex=False)
        worker = multiprocessing.Process(target=_work, args=(batch, timeout, sender), daemon=True)
        worker.start()
        sender.close()
        for job in batch:
            waiting.popleft()
            try:
                yield job, *receiver.recv()
            except EOFError:
                yield job, Outcome([], "crash: or a hang"), case(*job, timeout)[0]
                break
        worker.join()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sources", nargs="*", help=f"files or folders to mutate, or of {' '.join(LOGICS)}"
    )
    parser.add_argument("--start", type=int, default=0)
    parser.add_argument("--count", type=int, default=50, help="scripts for each source")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="stop after this long")
    parser.add_argument("--timeout", type=float, default=0.5, help="for each of Tollens's checks")
    parser.add_argument("--output", type=Path, default=Path("build/faults"))
    arguments = parser.parse_args()
    sources = arguments.sources or [*LOGICS, _EXAMPLES]
    if strangers := [each for each in sources if each not in LOGICS and not _files(each)]:
        parser.error(f"{strangers[0]} is not a logic or a source of scripts to mutate")
    numbers = range(arguments.start, arguments.start + arguments.count)
    jobs = [(source, number) for number in numbers for source in sources]
    counts, deadline = defaultdict(Counter), monotonic() + arguments.seconds
    for (source, number), outcome, commands in outcomes(jobs, arguments.timeout):
        count = counts[source if source in LOGICS else "mutated"]
        count.update(outcome.answers, scripts=1, faults=bool(outcome.fault))
        count.update(unconfirmed=outcome.unconfirmed)
        if outcome.fault:
            _, options, cores = case(source, number, arguments.timeout)
            path = arguments.output / f"{Path(source).stem}-{number}.smt2"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"; {options}, cores: {cores}\n{script_text(commands)}")
            print(f"{path}: {outcome.fault:.300}", flush=True)
        if monotonic() > deadline:
            break
    columns = ["scripts", "sat", "unsat", "unknown", "unconfirmed", "faults"]
    print(f"{'':14}" + "".join(f"{column:>12}" for column in columns))
    for source, count in counts.items():
        print(f"{source:14}" + "".join(f"{count[column]:12}" for column in columns))
    return 1 if any(count["faults"] for count in counts.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
