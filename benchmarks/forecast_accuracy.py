"""Forecast the last 12 months of a monthly history from the rest, and print a Markdown table.

    python -m benchmarks.forecast_accuracy HISTORY.csv [--months 30]

The file has one row an item: its code, then one column a month. An item's MASE is its mean
absolute error over the mean absolute 12-month difference of the months that were given.
Blanks are read as zero, so that every item can be scored.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import pandas as pd

from planner.uncertainty.arrays import Floats
from planner.uncertainty.demand import demand_quantiles
from planner.uncertainty.forecast import forecast_history

YEAR = 12


def mase(forecast: Floats, given: Floats, actual: Floats) -> float:
    """Items whose history never changes have no scale, and are left out."""
    scale = np.abs(given[:, YEAR:] - given[:, :-YEAR]).mean(axis=1)
    errors = np.abs(forecast - actual).mean(axis=1)
    return float(np.mean(errors[scale > 0] / scale[scale > 0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("history", type=Path)
    parser.add_argument("--months", type=int, help="give only this many months to forecast from")
    options = parser.parse_args()
    history = pd.read_csv(options.history, index_col=0).fillna(0).to_numpy(dtype=float)
    given, actual = history[:, :-YEAR][:, -(options.months or 0) :], history[:, -YEAR:]

    started = time.perf_counter()
    ours = forecast_history(given, YEAR, YEAR)
    tests = ours.back_tests
    seconds = time.perf_counter() - started
    bands = np.array(
        [
            demand_quantiles(mean, test.deviation, np.array([[0.05], [0.95]]))
            for mean, test in zip(ours.mean, tests, strict=True)
        ]
    )
    inside = (np.round(bands[:, 0]) <= actual) & (actual <= np.round(bands[:, 1]))

    print(f"{len(history):,} items, {given.shape[1]} months given")
    print(f"Supply Planner took {seconds:.1f} s; its 90% band held {inside.mean():.0%} of months\n")
    print("| Method | Mean MASE | In whole units | Total bias |\n|---|---|---|---|")
    for name, forecast in {
        "Supply Planner": ours.mean,
        "Mean of the last year": np.tile(given[:, -YEAR:].mean(axis=1, keepdims=True), YEAR),
        "Same as last year": given[:, -YEAR:],
        "Always zero": np.zeros_like(actual),
    }.items():
        scores = " | ".join(f"{mase(f, given, actual):.3f}" for f in (forecast, forecast.round()))
        print(f"| {name} | {scores} | {forecast.sum() / actual.sum() - 1:+.1%} |")


if __name__ == "__main__":
    main()
