"""Times building and adding small constraints from Python, beside z3py.

    python tests/bench/python_api.py [--count 100000] [--repeat 3]

Each run is a new process. The exit status is 1 if Tollens takes over a fifth of z3py's time.
"""

import argparse
import subprocess
import sys
from time import perf_counter

GOAL = 0.2


def build(library, count):
    """Seconds to make the constants, build the constraints and add them one by one."""
    if library == "z3":
        from z3 import Bool, Implies, Int, Or, Solver
    else:
        from tollens import Bool, Implies, Or, Solver
        from tollens_lia import Int
    solver = Solver()
    started = perf_counter()
    numbers = [Int(f"x{place}") for place in range(1000)]
    flags = [Bool(f"p{place}") for place in range(1000)]
    for step in range(count):
        x, y, p = numbers[step % 1000], numbers[step * 7 % 997], flags[step % 991]
        match step % 4:
            case 0:
                solver.add(x + y <= step)
            case 1:
                solver.add(Or(p, x - y > step % 100))
            case 2:
                solver.add(Implies(p, 2 * x == y + step))
            case 3:
                solver.add(x != y + step % 50)
    return perf_counter() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=100_000, help="how many constraints")
    parser.add_argument("--repeat", type=int, default=3, help="the best of this many runs counts")
    parser.add_argument("--only", choices=["tollens", "z3"], help="one run, in this process")
    arguments = parser.parse_args()
    if arguments.only:
        print(build(arguments.only, arguments.count))
        return 0
    best = {}
    for library in ("tollens", "z3"):
        command = [sys.executable, __file__, "--only", library, "--count", str(arguments.count)]
        best[library] = min(
            float(subprocess.check_output(command)) for _ in range(arguments.repeat)
        )
        print(f"{library:8} {best[library]:6.2f} s for {arguments.count} constraints")
    ratio = best["tollens"] / best["z3"]
    print(f"ratio    {ratio:6.3f} (goal: at most {GOAL})")
    return int(ratio > GOAL)


if __name__ == "__main__":
    sys.exit(main())
