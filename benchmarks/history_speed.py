"""Time a plan, or a back-test, of a made-up store that has only a history.

    python -m benchmarks.history_speed ITEMS [--backtest]

The time runs from reading the files, and the memory is the peak of the whole process.
"""

import argparse
import resource
import time

import numpy as np
import pandas as pd

from benchmarks.safe_advice import store_with
from planner import backtest, solve

_MONTHS = 48


def history_of(items: int) -> pd.DataFrame:
    """Gamma demand around a season, from steady to erratic."""
    random, months = np.random.default_rng(0), np.arange(_MONTHS)
    level, peak = random.lognormal(5, 1.5, (items, 1)) + 5, random.uniform(0, 12, (items, 1))
    mean = level * (1 + random.uniform(0, 0.3, (items, 1)) * np.cos((months - peak) * np.pi / 6))
    shape = random.uniform(0.1, 0.8, (items, 1)) ** -2
    labels = pd.period_range("2023-01", periods=_MONTHS, freq="M").astype(str)
    codes = [f"I{number}" for number in range(items)]
    return pd.DataFrame(random.gamma(shape, mean / shape).round(), codes, labels)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("items", type=int)
    parser.add_argument("--backtest", action="store_true")
    options = parser.parse_args()
    history, started = history_of(options.items), time.perf_counter()
    problem = store_with(history, seed=0)
    advised = time.perf_counter() - started
    result = backtest(problem) if options.backtest else solve(problem)
    seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{result}: {seconds:.1f} s ({advised:.1f} s to read and forecast), {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
