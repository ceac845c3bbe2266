"""Run Tollens beside the installed peers on folders of SMT-LIB or DIMACS files.

With no folder, it generates seeded families. A ratio is Tollens's geometric mean of wall seconds
over the peer's, with a run under --floor counted as that, and an unsolved file as twice --timeout.
Exits with 1 if two solvers contradict each other.
"""

import argparse
import random
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from families import HARD, random_cnf
from solvers import SAT_PEERS, SMT_PEERS, command_for, is_installed, measure
from tqdm import tqdm


def generate(folder, seed):
    for family, sizes in HARD.items():
        (folder / family.__name__).mkdir()
        for size in sizes:
            path = folder / family.__name__ / f"{size}.{'cnf' if family is random_cnf else 'smt2'}"
            path.write_text(family(random.Random(f"{seed} {size}"), size))
    return sorted(folder.iterdir())


def run_all(path, peers, timeout):
    names = [name for name in (SAT_PEERS if path.suffix == ".cnf" else SMT_PEERS) if name in peers]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, path.name)
        data = path.read_bytes()
        if b"BitVec" not in data and "bitwuzla" in names:
            names.remove("bitwuzla")
        # The SAT peers refuse SATLIB's trailer.
        copy.write_bytes(data.partition(b"\n%")[0] + b"\n" if path.suffix == ".cnf" else data)
        return {name: measure(command_for(name, copy), timeout) for name in ["tollens", *names]}


def contradict(row):
    longest = max(len(run.answers) for run in row.values())
    return any(
        {"sat", "unsat"} <= {run.answers[at] for run in row.values() if at < len(run.answers)}
        for at in range(longest)
    )


def report(group, rows, arguments):
    def cost(run):
        return max(run.seconds, arguments.floor) if run.solved else 2 * arguments.timeout

    for name in dict.fromkeys(name for row in rows for name in row):
        entered = [row for row in rows if name in row]
        runs = [row[name] for row in entered]
        ratio = geometric_mean(cost(row["tollens"]) / cost(row[name]) for row in entered)
        print(
            f"{group:18}{name:10}{sum(run.solved for run in runs):4}/{len(runs):<4}"
            f"{geometric_mean(map(cost, runs)):8.2f}{max(run.megabytes for run in runs):9.0f}"
            + ("" if name == "tollens" else f"{ratio:8.2f}")
        )


def draw_cactus(groups, path):
    from matplotlib.figure import Figure

    columns = min(4, len(groups))
    lines = -(-len(groups) // columns)
    figure = Figure(figsize=(3.4 * columns, 2.7 * lines), layout="constrained")
    colours = {name: f"C{at}" for at, name in enumerate(["tollens", *SMT_PEERS, *SAT_PEERS])}
    for place, (group, rows) in enumerate(groups.items(), start=1):
        axes = figure.add_subplot(lines, columns, place, yscale="log")
        for name in dict.fromkeys(name for row in rows for name in row):
            times = sorted(row[name].seconds for row in rows if name in row and row[name].solved)
            axes.plot(range(1, len(times) + 1), times, ".-", color=colours[name], label=name)
        axes.set(title=group.replace("$", r"\$"), xlabel="files solved", ylabel="seconds")
        axes.legend(fontsize="small")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=80)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, help="each is reported on its own")
    parser.add_argument("--peers", default=",".join([*SMT_PEERS, *SAT_PEERS]))
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--floor", type=float, default=0.25)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--plot", type=Path, default=Path("build/cactus.png"))
    arguments = parser.parse_args()
    if strangers := set(arguments.peers.split(",")) - {"", *SMT_PEERS, *SAT_PEERS}:
        parser.error(f"unknown peer {min(strangers)}")
    peers = [name for name in arguments.peers.split(",") if name and is_installed(name)]
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(arguments.jobs) as pool:
        files = {
            path: folder.name
            for folder in arguments.folders or generate(Path(scratch), arguments.seed)
            for path in sorted(folder.rglob("*"))
            if path.suffix in (".smt2", ".cnf")
        }
        if not files:
            parser.error("found no .smt2 or .cnf file")
        results = pool.map(partial(run_all, peers=peers, timeout=arguments.timeout), files)
        rows = dict(zip(files, tqdm(results, total=len(files), disable=None), strict=True))
    groups = defaultdict(list)
    for path, row in rows.items():
        groups[files[path]].append(row)
    print(f"{'':18}{'':10}{'solved':^9}{'mean s':>8}{'peak MB':>9}{'ratio':>8}")
    for group, members in groups.items():
        report(group, members, arguments)
    draw_cactus(groups, arguments.plot)
    print(f"The plot is in {arguments.plot}")
    disputed = {path: row for path, row in rows.items() if contradict(row)}
    for path, row in disputed.items():
        print(f"DISAGREEMENT on {path}:", {name: run.answers for name, run in row.items()})
    return 1 if disputed else 0


if __name__ == "__main__":
    sys.exit(main())
