"""Time the steps of a month, and a plan that has been run for years.

    python -m benchmarks.monthly_cycle ITEMS [--months 36]

The store is made up, with 25 suppliers and a history to forecast from. Times are CPU seconds.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar

import numpy as np
import pandas as pd

from benchmarks.history_speed import history_of
from planner import solve
from planner.cycle import deliveries_of, move_on, read_updates, send_orders
from planner.domain import Plan
from planner.loading import problem_of
from planner.reports.purchasing.documents import sent_orders
from planner.reports.purchasing.files import pdfs
from planner.state import State
from planner.storage import SavedPlan, Store, new_link
from planner.tables import Source, Tables, read
from planner.tables.schema import LAST_PLAN, ORDER_BOOK
from planner.tables.tables import Content

T = TypeVar("T")
_SUPPLIERS = 25


def timed(seconds: dict[str, float], name: str, work: Callable[..., T], *given: object) -> T:
    started = time.process_time()
    result = work(*given)
    seconds[name] = round(time.process_time() - started, 2)
    return result


def as_file(name: str, frame: pd.DataFrame) -> Source:
    return Source(f"{name}.csv", frame.to_csv(index_label="Item").encode())


def store_of(history: pd.DataFrame) -> Tables:
    random, use = np.random.default_rng(0), history.mean(axis=1).to_numpy()
    terms = {
        "VED": random.choice(["Vital", "Essential", "Desirable"], len(use)),
        "Supplier": [f"Supplier {n % _SUPPLIERS}" for n in range(len(use))],
        "Lead time": random.choice([1, 1, 2], len(use)),
        "Pack size": np.maximum(1, 10 ** np.floor(np.log10(use)) // 10),
        "Price": (random.lognormal(6, 1, len(use)) / use**0.7).round(4),
        "Order cost": 8,
        "Initial inventory": (3 * use).round(),
    }
    items = pd.DataFrame(terms, history.index)
    return read([as_file("Input data", items), as_file("History", history)]).tables


def plan_of(tables: Tables) -> Plan:
    return solve(problem_of(tables))


def count_after(tables: Tables, plan: Plan, use: "pd.Series[float]") -> Source:
    stock = pd.Series({each.item.code: each.ledger[0].opening for each in plan.items})
    for each in deliveries_of(tables):
        stock[each.item] += each.units if each.due <= 1 else 0
    return as_file("Stock", pd.DataFrame({"Quantity": (stock - use).clip(lower=0)}))


def run(items: int, months: int, database: Path) -> None:
    history = history_of(items)
    tables, store = store_of(history), Store(database)
    saved = SavedPlan(new_link(), 0, State("Store", tables))
    plan_of(tables)
    for month in range(1, months + 1):
        seconds: dict[str, float] = {}
        plan = timed(seconds, "plan", plan_of, tables)
        sent = timed(seconds, "send", send_orders, tables, plan, plan.problem.calendar.starts[0])
        orders = sent_orders(sent.tables, plan.problem)
        if month in (1, months):
            timed(seconds, f"{len(orders)} PDFs", pdfs, orders)
        count = count_after(sent.tables, plan, history.iloc[:, (month - 1) % history.shape[1]])
        updates = timed(seconds, "read the count", read_updates, sent.tables, [count])
        tables = timed(seconds, "move on", move_on, sent.tables, plan, updates).tables
        steps = saved.history.then("Sent", State("Store", sent.tables))
        steps = steps.then("Moved on", State("Store", tables)).from_last_step()
        saved = store.save(replace(saved, history=steps))
        if month in (1, months):
            timed(seconds, "open", store.open, saved.link)
            size = f"{database.stat().st_size / 1e6:.1f} MB"
            print(
                f"Month {month}: {seconds}, {tables.row_count(ORDER_BOOK):,} booked lines, {size}"
            )
    bare = tables.with_content(Content.of(ORDER_BOOK, {}), Content.of(LAST_PLAN, {}))
    seconds = {}
    for name, each in (("with the book", tables), ("with the same history and no book", bare)):
        timed(seconds, name, plan_of, each)
    print(f"A last plan: {seconds}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("items", type=int)
    parser.add_argument("--months", type=int, default=36)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        run(options.items, options.months, Path(folder) / "plans.sqlite")


if __name__ == "__main__":
    main()
