"""Judge three sets of safety stocks on the same fresh runs, and print a Markdown table.

    python -m benchmarks.safety_stock_sets INPUT OTHER.csv [--runs 1000]

The sets are those in INPUT, those in OTHER.csv (the item's code in its first column and the
safety stock in its last), and the recommended ones. A * marks a missed service level.
"""

import argparse
from pathlib import Path

import pandas as pd

from planner import load, solve
from planner.uncertainty.demand import mean_demand
from planner.uncertainty.safety_stock import Level, judge, optimum_safety_stocks
from planner.uncertainty.sampling import DEFAULT_RUNS


def cells(level: Level, target: float) -> str:
    mark = "*" if level.fill_rate < target else ""
    return f"{level.units:,} | {level.cost:,.0f} | {level.fill_rate:.2%}{mark}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=Path)
    parser.add_argument("other", type=Path)
    parser.add_argument("--runs", type=int, default=DEFAULT_RUNS)
    options = parser.parse_args()
    table = pd.read_csv(options.other, dtype=str, keep_default_na=False)
    other = dict(zip(table.iloc[:, 0], table.iloc[:, -1].astype(int), strict=True))
    result = optimum_safety_stocks(solve(load(options.input)), runs=options.runs)

    header = [cell for name in ("In use", "Published", "Ours") for cell in (name, "Cost", "Fill")]
    print(f"| Item | {' | '.join(header)} |\n|---|{'--:|' * len(header)}")
    rows = []
    for advice in result.items:
        code = advice.item.code
        units = [advice.current.units, other[code], advice.recommended.units]
        rows.append(judge(advice, result.sampling, units))
        print(f"| {code} | {' | '.join(cells(level, advice.target) for level in rows[-1])} |")
    demands = [float(mean_demand(advice.item).sum()) for advice in result.items]
    totals = [
        Level(
            sum(level.units for level in levels),
            sum(level.cost for level in levels),
            sum(each.fill_rate * d for each, d in zip(levels, demands, strict=True)) / sum(demands),
        )
        for levels in zip(*rows, strict=True)
    ]
    print(f"| All | {' | '.join(cells(level, 0) for level in totals)} |")


if __name__ == "__main__":
    main()
