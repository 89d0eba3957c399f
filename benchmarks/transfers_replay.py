"""A year of real reports, with and without transfers.

    python -m benchmarks.transfers_replay facility_reports.csv

Each site starts with its reported stock, and gets the receipts and adjustments that it reported.
Each month the transfers are planned from the reports before it, and nothing is bought. A site that
sent no report uses nothing, and is not counted.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any

import pandas as pd

from planner import solve
from planner.loading import problem_of
from planner.tables import Source, read
from planner.transfers.moves import Move, moves_of

MONTHS = 12
KEY = ["site_code", "product_code"]
KNOWN = ["year", "month", "region", *KEY, "stock_distributed", "stock_end", "stock_stockout_days"]


@dataclass
class Result:
    counted: int = 0
    out: int = 0
    short: int = 0
    moves: int = 0
    trips: int = 0


def with_need(reports: pd.DataFrame) -> pd.DataFrame:
    """`usual` is the mean use in the 12 reports before, of those with stock all month."""
    reports = reports.assign(at=12 * reports.year + reports.month).sort_values("at")
    ran_out = (reports.stock_end == 0) | (reports.stock_stockout_days > 0)
    whole = reports.stock_distributed.mask(ran_out).groupby([reports[name] for name in KEY])
    usual = whole.transform(lambda use: use.shift().rolling(12, min_periods=1).mean()).fillna(0)
    need = reports.stock_distributed.clip(lower=usual.round().where(ran_out, 0))
    return reports.assign(usual=usual, need=need.astype(int))


def planned_moves(past: pd.DataFrame, stock: Counter[Any], months: float | None) -> list[Move]:
    is_current = past.groupby(KEY)["at"].max() == past["at"].max()
    marks = zip(is_current.index.tolist(), is_current, strict=True)
    rows = [(*key, stock[key], "" if now else "old") for key, now in marks]
    sites = past.drop_duplicates("site_code")[["site_code", "region"]]
    frames = {
        "history": past[KNOWN],
        "stock": pd.DataFrame(rows, columns=["Site", "Item", "Quantity", "Old report"]),
        "sites": sites.assign(**{"Months of stock": months}),
        "input_data": pd.DataFrame({"Item": past.product_code.unique(), "VED": "Essential"}),
    }
    files = [Source(f"{name}.csv", f.to_csv(index=False).encode()) for name, f in frames.items()]
    return moves_of(solve(problem_of(read(files).tables)))


def replay(reports: pd.DataFrame, demand: str, *, moving: bool, months: float | None) -> Result:
    first, result = reports["at"].max() - MONTHS + 1, Result()
    stock: Counter[Any] = Counter(
        reports[reports["at"] < first].groupby(KEY).stock_end.last().to_dict()
    )
    for at in range(first, first + MONTHS):
        rows: list[Any] = list(reports[reports["at"] == at].itertuples())
        for row in rows:
            key = (row.site_code, row.product_code)
            came = row.stock_received + row.stock_adjustment
            stock[key] = max(0, stock.get(key, row.stock_initial) + came)
        moves = planned_moves(reports[reports["at"] < at], stock, months) if moving else []
        for move in moves:
            stock[move.giver, move.item] -= move.quantity
            stock[move.taker, move.item] += move.quantity
        result.moves += len(moves)
        result.trips += len({(move.giver, move.taker) for move in moves})
        for row in rows:
            key, wanted = (row.site_code, row.product_code), getattr(row, demand)
            used = min(wanted, stock[key])
            stock[key] -= used
            result.short += wanted - used
            if wanted or row.usual:
                result.counted += 1
                result.out += stock[key] == 0
    return result


def main() -> None:
    reports = with_need(pd.read_csv(sys.argv[1]))
    policies = {
        "None": (False, None),
        "Default": (True, None),
        "2 months of stock": (True, 2),
    }
    print("| Demand | Transfers | Site-months out | Of | Units short | Moves | Trips |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, demand in (("As recorded", "stock_distributed"), ("Corrected", "need")):
        for policy, (moving, months) in policies.items():
            found = replay(reports, demand, moving=moving, months=months)
            figures = (found.out, found.counted, found.short, found.moves, found.trips)
            print(
                f"| {name} | {policy} | {' | '.join(f'{each:,}' for each in figures)} |", flush=True
            )


if __name__ == "__main__":
    main()
