"""Time the whole `solve` command, with the single SCIP model beside it. Needs Linux or macOS.

    python -m benchmarks.solving [INPUT ...] [--generated] [--scip-seconds S]

Generated stores are written as workbooks first, so that their times include reading too.
"""

import argparse
import json
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.single_model import solve_as_one_model
from benchmarks.stores import perishable_items, tidy_items, tidy_store, untidy_store
from benchmarks.workbooks import write_store
from planner import Problem, load
from planner.optimize import compile_now

GENERATED: dict[str, Callable[[], Problem]] = {
    "500 items": partial(tidy_store, 500),
    "5,000 items": partial(tidy_store, 5000),
    "500 items, 36 months": partial(tidy_store, 500, 36),
    "500 items, 52 weeks": partial(tidy_store, 500, 52, weekly=True),
    "120 items, 104 weeks": partial(tidy_store, 120, 104, weekly=True),
    "500 items, 104 weeks": partial(tidy_store, 500, 104, weekly=True),
    "500 items, no limits": partial(tidy_items, 500),
    "The same, lasting one or two periods": partial(perishable_items, 500),
    "500 untidy items": partial(untidy_store, 500),
    "1,000 untidy items": partial(untidy_store, 1000),
}


# A process starts with its parent's peak memory on its record, so a small one stands between.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - start, peak, file=sys.stderr)
"""


def measured(path: Path, *options: str) -> tuple[bytes, str, str]:
    """The command's output, its seconds and its peak megabytes."""
    command = [sys.executable, "-m", "planner", "solve", str(path), *options]
    done = subprocess.run(
        [sys.executable, "-c", _MEASURE, *command], capture_output=True, check=True
    )
    seconds, peak = map(float, done.stderr.split())
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return done.stdout, f"{seconds:.1f}", f"{megabytes:.0f}"


def command_cells(path: Path) -> list[str]:
    with TemporaryDirectory() as folder:
        _, *written = measured(path, "-o", f"{folder}/plan.xlsx")
    _, *plain = measured(path)
    plan = json.loads(measured(path, "--json")[0])
    cost, bound = plan["total_cost"], plan["bound"]
    gap = "rationed" if bound is None else f"{1 - bound / cost:.3%}"
    return [
        *plain,
        *written,
        f"{cost:,.2f}",
        gap + " (cut short)" * plan["cut_short"],
    ]


def single_model_cell(path: Path, seconds: float) -> str:
    problem, start = load(path), perf_counter()
    cost, bound = solve_as_one_model(problem, time_limit=seconds)
    took = f"in {perf_counter() - start:.1f} s"
    return f"no plan {took}" if cost is None else f"{cost:,.2f}, gap {1 - bound / cost:.3%}, {took}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", nargs="*", type=Path)
    parser.add_argument("--generated", action="store_true", help="add the generated stores")
    parser.add_argument("--scip-seconds", type=float, default=20, help="0 leaves SCIP out")
    options = parser.parse_args()
    compile_now()  # That happens only once, so it is not timed.

    def report(name: str, path: Path) -> None:
        cells = command_cells(path)
        scip = single_model_cell(path, options.scip_seconds) if options.scip_seconds else ""
        print("| " + " | ".join([name, *cells, scip]) + " |", flush=True)

    print("| Case | Seconds | Peak MB | With `-o` | Peak MB | Cost | Proven gap | One SCIP model |")
    print("|---" * 8 + "|")
    for path in options.inputs:
        report(f"`{path.name}`", path)
    with TemporaryDirectory() as folder:
        for name, make in GENERATED.items() if options.generated else ():
            write_store(make(), path := Path(folder) / "store.xlsx")
            report(name, path)


if __name__ == "__main__":
    main()
