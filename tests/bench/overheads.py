"""Measure what surrounds the search: start-up, reading, long dialogues, and growth with size."""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from families import EASY
from solvers import command_for, measure

LIMIT = 300


def timed(name, path, repeats=3):
    runs = [measure(command_for(name, path), LIMIT) for _ in range(repeats)]
    if not all(run.solved for run in runs):
        sys.exit(f"{name} did not solve {path.name}")
    return min(runs, key=lambda run: run.seconds)


def start_up(folder):
    path = folder / "tiny.smt2"
    path.write_text("(declare-const p Bool) (assert p) (check-sat)\n")
    imports = [sys.executable, "-c", "import pluggy, importlib_metadata"]
    pairs = [
        (timed("tollens", path, 1).seconds, measure(imports, LIMIT).seconds) for _ in range(21)
    ]
    ours, floor = (median(column) for column in zip(*pairs, strict=True))
    print(
        f"start-up: {ours:.3f} s, {ours / floor:.2f} times importing pluggy and importlib_metadata"
    )


def reading(folder):
    """Each file holds a plain contradiction, so that there is nothing to search."""
    rng = random.Random(0)
    script, cnf = folder / "large.smt2", folder / "large.cnf"
    with script.open("w") as file:
        file.write("(set-logic QF_UF) (declare-sort U 0) (declare-fun f (U U) U) (assert false)\n")
        file.writelines(f"(declare-const x{index} U)\n" for index in range(20_000))
        while file.tell() < 10_000_000:
            a, b, c, d, e = (f"x{rng.randrange(20_000)}" for _ in range(5))
            file.write(f"(assert (let ((t (f {a} {b}))) (or (= t {c}) (not (= (f t {d}) {e})))))\n")
        file.write("(check-sat)\n")
    count = 4_150_000
    with cnf.open("w") as file:
        file.write(f"p cnf 1000000 {count + 2}\n")
        for _ in range(count):
            a, b, c = (rng.randrange(1, 1_000_001) for _ in range(3))
            file.write(f"{a} -{b} {c} 0\n")
        file.write("1 0\n-1 0\n")
    for path, peer in (script, "z3"), (cnf, "minisat"):
        ours, theirs = timed("tollens", path), timed(peer, path)
        print(
            f"reading {path.stat().st_size / 1e6:.0f} MB of {path.suffix}: {ours.seconds:.2f} s, "
            f"{ours.seconds / theirs.seconds:.2f} times {peer}; "
            f"{ours.megabytes:.0f} MB against {theirs.megabytes:.0f}"
        )


def converse(command):
    """Seconds and resident megabytes after each thousand rounds."""
    rng, pipe, marks = random.Random(0), subprocess.PIPE, []
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1) as process:
        process.stdin.write("(set-logic QF_LIA)")
        process.stdin.writelines(
            f"(declare-const x{i} Int) (assert (<= 0 x{i} 100))" for i in range(20)
        )
        started = time.perf_counter()
        for step in range(1, 10_001):
            a, b, c = rng.sample(range(20), 3)
            formula = f"(or (> (+ x{a} x{b}) {rng.randrange(400)}) (< x{c} (- x{a} {step % 150})))"
            process.stdin.write(f"(push 1) (assert {formula}) (check-sat) (pop 1)\n")
            if process.stdout.readline() not in ("sat\n", "unsat\n"):
                sys.exit(f"{command[0]} gave no answer in round {step}")
            if step % 1000 == 0:
                size = subprocess.check_output(["ps", "-o", "rss=", "-p", str(process.pid)])
                marks.append((time.perf_counter() - started, int(size) / 1024))
    return marks


def dialogue(folder):
    ours, theirs = converse(["tollens"]), converse(["z3", "-in"])
    print(
        f"10,000 rounds: {ours[-1][0]:.2f} s, {ours[-1][0] / theirs[-1][0]:.2f} times z3; "
        f"first thousand {ours[0][0]:.2f} s, last {ours[-1][0] - ours[-2][0]:.2f} s; "
        f"{ours[0][1]:.0f} MB after the first, {ours[-1][1]:.0f} MB at the end"
    )


def growth(folder):
    for family in EASY:
        runs = []
        for size in 5_000, 50_000:
            path = folder / f"{family.__name__}-{size}.smt2"
            path.write_text(family(random.Random(0), size))
            runs.append(timed("tollens", path, 1))
        small, large = runs
        print(
            f"ten times {family.__name__}: {large.seconds / small.seconds:.1f} times the time "
            f"({large.seconds:.2f} s), {large.megabytes / small.megabytes:.1f} times the memory"
        )


def main():
    parts = {part.__name__: part for part in (start_up, reading, dialogue, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    chosen = parser.parse_args().parts or list(parts)
    if strangers := set(chosen) - set(parts):
        parser.error(f"unknown part {min(strangers)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in chosen:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
