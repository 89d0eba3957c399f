"""Seconds and memory for a district: `python -m benchmarks.sites_speed [--csv] 200 1000`.

Each argument is a number of sites. They report 500 items for 24 months, with 5% of the reports
missing, and hold one of four lots of each. `--keep FOLDER` leaves the files there.
"""

import argparse
import json
import resource
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import duckdb
import numpy as np
import pandas as pd

T = TypeVar("T")
ITEMS, MONTHS, SITES_A_REGION = 500, 24, 20
EXPIRIES = ("2027-03-31", "2027-08-31", "2028-06-30", "2029-01-31")


def write_district(folder: Path, sites: int, suffix: str) -> int:
    draw = np.random.default_rng(1)
    codes, names = [f"I{n:03}" for n in range(ITEMS)], [f"S{n:04}" for n in range(sites)]
    usual = np.outer(draw.lognormal(3, 1, ITEMS), draw.lognormal(0, 0.7, sites)).ravel()
    series = {
        "Item": pd.Categorical.from_codes(np.arange(ITEMS).repeat(sites), pd.Index(codes)),
        "Site": pd.Categorical.from_codes(np.tile(np.arange(sites), ITEMS), pd.Index(names)),
    }
    months = []
    for month in range(MONTHS):
        use = draw.poisson(usual * draw.gamma(8, 1 / 8, len(usual)))
        days = np.where(draw.random(len(usual)) < 0.03, 10, 0)
        label = f"{2025 + month // 12}-{month % 12 + 1:02}"
        report = pd.DataFrame({**series, "Month": label, "Use": use, "Days out of stock": days})
        months.append(report[np.tile(draw.random(sites) > 0.05, ITEMS)])
    history = duckdb.from_df(pd.concat(months))
    path = str(folder / f"history.{suffix}")
    (history.write_csv if suffix == "csv" else history.write_parquet)(path)
    lots = draw.choice(len(EXPIRIES), len(usual), p=(0.05, 0.15, 0.4, 0.4))
    stock = {
        "Lot": np.char.add("L", lots.astype(str)),
        "Quantity": (usual * draw.gamma(2, 2, len(usual))).astype(int),
        "Expires": np.array(EXPIRIES)[lots],
    }
    pd.DataFrame(series | stock).to_csv(folder / "stock.csv", index=False)
    items = {
        "Item": codes,
        "VED": draw.choice(["Vital", "Essential", "Desirable"], ITEMS),
        "Price": draw.lognormal(0, 1, ITEMS).round(2) + 0.01,
        "Pack size": draw.choice([1, 10, 25], ITEMS),
        "Lead time": 1,
    }
    pd.DataFrame(items).to_csv(folder / "input_data.csv", index=False)
    regions = [f"R{n // SITES_A_REGION}" for n in range(sites)]
    listed = pd.DataFrame({"Site": names, "Region": regions, "Months of stock": 1})
    listed.to_csv(folder / "sites.csv", index=False)
    return sum(map(len, months))


def measure(folder: str) -> dict[str, float]:
    """The steps of `solve --json`."""
    from planner.loading import load_tables, problem_of
    from planner.optimize import solve
    from planner.reports.json_plan import plan_json

    marks = [time.process_time()]

    def timed(result: T) -> T:
        marks.append(time.process_time())
        return result

    problem = timed(problem_of(timed(load_tables(folder))))
    document: Any = timed(plan_json(timed(solve(problem))))
    steps = zip(("read", "pool", "buy", "move"), np.diff(marks).tolist(), strict=True)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {**dict(steps), "peak": peak, "transfers": len(document["transfers"])}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sites", type=int, nargs="*")
    parser.add_argument("--csv", action="store_true", help="the history as CSV, not Parquet")
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--measure", help=argparse.SUPPRESS)
    parser.add_argument("--write", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        print(json.dumps(measure(options.measure)))
        return
    if options.write:
        suffix = "csv" if options.csv else "parquet"
        print(write_district(Path(options.write), options.sites[0], suffix))
        return

    def apart(*arguments: str) -> Any:
        """In a process of its own, so that its memory is its own."""
        command = [sys.executable, "-m", "benchmarks.sites_speed", *arguments]
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)

    print(
        "| Sites | Rows | Read | Pool and forecast | Buy | Transfer | All | Peak MB | Transfers |"
    )
    print("|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
    for sites in options.sites:
        with TemporaryDirectory() as temporary:
            folder = str(options.keep or temporary)
            rows = apart(str(sites), "--write", folder, *["--csv"] * options.csv)
            found = apart("--measure", folder)
        seconds = [found[step] for step in ("read", "pool", "buy", "move")]
        times = " | ".join(f"{each:.1f}" for each in (*seconds, sum(seconds)))
        print(f"| {sites:,} | {rows:,} | {times} | {found['peak']:,.0f} | {found['transfers']:,} |")


if __name__ == "__main__":
    main()
