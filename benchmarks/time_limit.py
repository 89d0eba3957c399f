"""How long `solve` takes under a time limit that is far too short, on the largest store.

python -m benchmarks.time_limit [SECONDS]
"""

import argparse
import gc
from dataclasses import replace
from time import perf_counter

from benchmarks.stores import tidy_items
from planner.optimize import compile_now, solve

LIMITS = {
    "Enough money and space": (None, 7e8),
    "Too little money": (5e8, None),
    "Too little money, and overfull": (7.7e8, 6e7),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float, nargs="?", default=10)
    seconds, store = parser.parse_args().seconds, tidy_items(5000, 104, weekly=True)
    compile_now()
    gc.set_threshold(50_000)  # as the command line and the dashboard do
    print("| Limits | Seconds | Shortfalls | Proven gap |")
    for name, (budget, warehouse) in LIMITS.items():
        start = perf_counter()
        plan = solve(replace(store, budget=budget, warehouse=warehouse), time_limit=seconds)
        took, gap = perf_counter() - start, "rationed" if plan.gap is None else f"{plan.gap:.1%}"
        print(f"| {name} | {took:.1f} | {len(plan.shortfalls):,} | {gap} |", flush=True)
        del plan


if __name__ == "__main__":
    main()
