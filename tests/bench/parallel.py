"""Measure tollens-parallel, and print Markdown tables. It needs a quiet machine.

With no path, it generates seeded problems. The tables are the gains of the portfolio and of cubes
over one process; that of a batch; and what measured cube times predict for many workers.
Exits with 1 if two runs contradict each other.
"""

import argparse
import heapq
import pickle
import random
import sys
import tempfile
from itertools import count
from pathlib import Path
from statistics import geometric_mean
from time import monotonic
from unittest.mock import patch

from families import factoring, half_spaces, job_shop, latin_square, random_cnf
from solvers import measure

from tollens import Solver, from_dimacs, run_smtlib
from tollens_parallel.crew import Crew
from tollens_parallel.files import find_files
from tollens_parallel.race import HEAD_START, Race
from tollens_parallel.worker import Worker

SIZES = {
    random_cnf: [240, 245, 250, 255, 260, 270],
    latin_square: [16, 17],
    job_shop: [13, 14],
    half_spaces: [9, 10],
    factoring: [18, 19],
}
SIMULATED_WORKERS = 16, 256


def generate(folder, seed):
    for family, sizes in SIZES.items():
        for size in sizes:
            path = folder / f"{family.__name__}-{size}.{'cnf' if family is random_cnf else 'smt2'}"
            path.write_text(family(random.Random(f"{seed} {size}"), size))
    return [folder]


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_head(title, *columns):
    print(f"\n### {title}\n")
    print_row(*columns)
    print("|---" * len(columns) + "|")


def compare_ways(files, jobs, timeout):
    """Each file's run in one process, and whether all runs agreed."""

    def cost(run):
        return run.seconds if run.solved else timeout

    ways = [], [f"--jobs={jobs}"], [f"--jobs={jobs}", "--cubes"]
    columns = "Problem", "Answer", "One process, s", "Portfolio, s", "Gain", "Cubes, s", "Gain"
    print_head(f"One problem, {jobs} jobs", *columns)
    alone, gains, agreed = {}, [], True
    for path in files:
        runs = [measure(["tollens", *flags, str(path)], timeout) for flags in ways]
        answers = {run.answers for run in runs if run.solved}
        alone[path], agreed = runs[0], agreed and len(answers) < 2
        gains.append([cost(runs[0]) / cost(run) for run in runs[1:]])
        times = [f"{run.seconds:.2f}" if run.solved else "unsolved" for run in runs]
        portfolio, cubes = (f"{gain:.2f}" for gain in gains[-1])
        answer = " OR ".join(sorted(each[-1] for each in answers)) or "unknown"
        print_row(path.stem, answer, times[0], times[1], portfolio, times[2], cubes)
    portfolio, cubes = (f"{geometric_mean(each):.2f}" for each in zip(*gains, strict=True))
    print_row("Geometric mean", "", "", "", portfolio, "", cubes)
    print(f"\nTimes are of the whole command. An unsolved run counts as {timeout:g} s.")
    return alone, agreed


def compare_batches(files, jobs):
    title = f"A batch of the {len(files)} problems that take a second or more"
    print_head(title, "Jobs", "Seconds", "Speed-up")
    seconds = []
    for size in 1, jobs:
        seconds.append(measure(["tollens-batch", f"--jobs={size}", *files], 10**6).seconds)
        print_row(size, f"{seconds[-1]:.1f}", f"{seconds[0] / seconds[-1]:.2f}")


class SimulatedCrew(Crew):
    """Real searches, one for each worker, run one at a time and are laid out on a virtual clock."""

    def __init__(self, size, deadline):
        super().__init__(size)
        self.clock = self.work = self.cubes = 0
        self._deadline, self._busy, self._order = deadline, [], count()

    def load(self, parcel):
        self._free = [Worker(parcel) for _ in range(self.size)]

    def send(self, request):
        if (started := monotonic()) > self._deadline:
            raise TimeoutError
        worker = self._free.pop()
        reply = worker.answer(request)
        seconds = monotonic() - started
        self.work, self.cubes = self.work + seconds, self.cubes + 1
        heapq.heappush(
            self._busy, (self.clock + seconds, next(self._order), worker, request, reply)
        )

    def receive(self):
        self.clock, _, worker, request, reply = heapq.heappop(self._busy)
        self._free.append(worker)
        return request, reply


def simulate(path, workers, start_up, deadline):
    """The seconds that `tollens --cubes` would take, and its cubes. None if it ran out of time."""
    crews = []

    def run(race, direct):
        crews.append(crew := SimulatedCrew(workers, deadline))
        crew.load(pickle.dumps(race._problem.pack()))
        if (answer := direct(race, crew)) is None:
            raise TimeoutError
        return race._problem.unpack(answer)

    started = monotonic()
    with patch.object(Race, "run", run):
        try:
            if ".smt2" in path.suffixes:
                run_smtlib(path, cubes=True)
            else:
                solver = Solver(cubes=True)
                solver.add(from_dimacs(path))
                solver.check()
        except TimeoutError:
            return None
    waits = sum(HEAD_START + start_up + crew.clock - crew.work for crew in crews)
    return start_up + monotonic() - started + waits, sum(crew.cubes for crew in crews)


def predict(alone, seconds):
    """For the slowest problems, as many as there is time for."""
    columns = [each for n in SIMULATED_WORKERS for each in (f"{n} workers, s", "Gain", "Cubes")]
    print_head("A simulation of cubes on many workers", "Problem", "One process, s", *columns)
    start_up = min(measure(["tollens"], 60).seconds for _ in range(3))
    deadline = monotonic() + seconds
    for path in sorted(alone, key=lambda path: -alone[path].seconds):
        if monotonic() > deadline - 2 * alone[path].seconds:
            continue
        cells = []
        for workers in SIMULATED_WORKERS:
            found = simulate(path, workers, start_up, min(deadline, monotonic() + seconds / 3))
            gain = found and alone[path].seconds / found[0]
            cells += [f"{found[0]:.2f}", f"{gain:.1f}", found[1]] if found else ["cut off", "", ""]
        print_row(path.stem, f"{alone[path].seconds:.2f}", *cells)
    print(
        "\nEach worker's cubes were really solved and timed, one at a time, in the order that the"
        "\nreal scheduling gives. Start-up is counted. Clause sharing, network delay and contention"
        "\nfor memory are not."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files, and folders to search")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--timeout", type=float, default=12, help="for each run of one problem")
    parser.add_argument("--simulation", type=float, default=120, help="seconds to spend on it")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = find_files(arguments.paths or generate(Path(scratch), arguments.seed))
        if not files or not all(map(Path.is_file, files)):
            parser.error("give .smt2 or .cnf files, or folders that hold some")
        alone, agreed = compare_ways(files, arguments.jobs, arguments.timeout)
        if slow := {path: run for path, run in alone.items() if run.solved and run.seconds >= 1}:
            compare_batches(list(slow), arguments.jobs)
            predict(slow, arguments.simulation)
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
