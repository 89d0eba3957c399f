"""Back-test the default settings on real demand, and print a Markdown table.

    python -m benchmarks.safe_advice --steady MEDICAL.csv --erratic FACILITIES.csv [--seeds 5]

MEDICAL.csv has one row a product and one column a month. FACILITIES.csv has monthly stock reports,
with the columns site_code, product_code, year, month and stock_distributed. The classes, lead
times, packs and prices are drawn from each seed, and so is the fifth of the products that is used.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from planner.backtesting import Backtest, backtest
from planner.domain import Problem
from planner.loading import problem_of
from planner.tables import Source, read

_PACKS = np.array([1, 5, 10, 20, 50, 100])
_STEADY, _ERRATIC = (36, 12), (27, 18)  # months of history, and months replayed
_SHORT_OF_MONEY = 0.8


def store_with(history: pd.DataFrame, seed: int) -> Problem:
    """Through the reader, with no setting."""
    random, use = np.random.default_rng(seed), history.mean(axis=1).to_numpy()
    items = pd.DataFrame(
        {
            "VED": random.choice(["Vital", "Essential", "Desirable"], len(use), p=[0.3, 0.5, 0.2]),
            "Lead time": random.choice([1, 1, 2, 3], len(use)),
            "Pack size": [random.choice(_PACKS[max(mean / 2, 1) >= _PACKS]) for mean in use],
            "Price": (random.lognormal(6, 1, len(use)) / use**0.7).round(4),
        },
        history.index,
    )
    files = {"Input data.csv": items, "History.csv": history}
    sources = [Source(name, t.to_csv(index_label="Item").encode()) for name, t in files.items()]
    return problem_of(read(sources).tables)


def steady(path: Path, seed: int) -> pd.DataFrame:
    history = pd.read_csv(path, index_col=0).iloc[:, -sum(_STEADY) :]
    return history.sample(frac=0.2, random_state=seed)


def erratic(path: Path) -> pd.DataFrame:
    reports = pd.read_csv(path)
    series = reports["site_code"] + "-" + reports["product_code"]
    months = reports["year"].astype(str) + "-" + reports["month"].astype(str).str.zfill(2)
    history = reports["stock_distributed"].groupby([series, months]).sum().unstack()
    history = history.iloc[:, -sum(_ERRATIC) :].dropna()
    return pd.DataFrame(history[history.mean(axis=1) >= 5])


def row(name: str, results: list[Backtest]) -> str:
    figures = [
        (
            each.plan.vital_stockout_share,
            each.plan.stockout_share,
            each.min_max.vital_stockout_share,
            each.min_max.stockout_share,
            each.plan.months_of_stock,
        )
        for each in results
    ]
    table = np.array(figures, np.float64)
    vital, out, rival_vital, rival, held = table.mean(axis=0)
    return (
        f"| {name} | {len(results[0].items)} | {vital:.1%} ({table[:, 0].max():.1%}) | {out:.1%} | "
        f"{rival_vital:.1%} | {rival:.1%} | {out / rival:.2f} | {held:.2f} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steady", type=Path)
    parser.add_argument("--erratic", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    seeds = range(options.seeds)
    print(
        "| Data | Items | Vital out (worst seed) | All out | Min/max: Vital out | Min/max: all out "
        f"| Ratio | Months held |\n|---|{'--:|' * 7}"
    )
    if options.erratic:
        stores = [store_with(erratic(options.erratic), seed) for seed in seeds]
        print(row("Erratic", [backtest(store, _ERRATIC[1]) for store in stores]), flush=True)
    if options.steady:
        stores = [store_with(steady(options.steady, seed), seed) for seed in seeds]
        results = [backtest(store, _STEADY[1]) for store in stores]
        print(row("Steady", results), flush=True)
        poorer = [replace(r.problem, budget=_SHORT_OF_MONEY * r.plan.spend) for r in results]
        print(row("Steady, 80% of the money", [backtest(store, _STEADY[1]) for store in poorer]))


if __name__ == "__main__":
    main()
