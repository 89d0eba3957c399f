"""Time the simulation and the search for safety stocks, and print a Markdown table.

    python -m benchmarks.uncertainty_speed INPUT [INPUT ...] [--runs 1000]

Each INPUT is one case: a workbook or a folder. Each figure is from a fresh process, so it includes
the libraries that are loaded on first use, but not reading the case or making its plan.
"""

import argparse
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from planner import Plan, load, solve
from planner.uncertainty.risk import simulate
from planner.uncertainty.safety_stock import optimum_safety_stocks
from planner.uncertainty.sampling import DEFAULT_RUNS


def seconds_for(analysis: Callable[..., object], plan: Plan, runs: int) -> float:
    started = time.perf_counter()
    analysis(plan, runs=runs)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("inputs", type=Path, nargs="+")
    parser.add_argument("--runs", type=int, default=DEFAULT_RUNS)
    options = parser.parse_args()
    print("| Case | Items | Periods | Risk, both ways | Safety stocks |\n|---|--:|--:|--:|--:|")
    for path in options.inputs:
        plan = solve(load(path))
        cells = [path.stem, f"{len(plan.items):,}", str(plan.problem.periods)]
        for analysis in (simulate, optimum_safety_stocks):
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                seconds = process.submit(seconds_for, analysis, plan, options.runs).result()
            cells.append(f"{seconds:.1f} s")
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
