"""The commands, as functions of the same names."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path

import pandas as pd

from planner import cycle, tables
from planner.cycle.transferring import Confirmed, confirm_transfers
from planner.files import write_whole
from planner.loading import forecasts_of, load_tables, problem_of
from planner.reports.date_notices import today_of
from planner.uncertainty.safety_stock import optimum_safety_stocks

safety_stock = optimum_safety_stocks


def check(*paths: str | PathLike[str], site: str | None = None) -> tuple[tables.Fault, ...]:
    """All faults of the input, errors first."""
    return tables.check(load_tables(*paths, site=site))


def template(path: str | PathLike[str]) -> None:
    """Write a workbook to fill in. Raises FileExistsError rather than replace one."""
    content = tables.template_workbook()
    with Path(path).open("xb") as file:
        file.write(content)


def forecast(*paths: str | PathLike[str], periods: int, site: str | None = None) -> pd.DataFrame:
    """A row an item, and a column for each period after the history's last."""
    history = tables.history_of(load_tables(*paths, site=site))
    forecasts, _ = forecasts_of(history, periods)
    items = pd.Index(history.items, name="Item")
    return pd.DataFrame(forecasts.mean, items, list(history.next_labels(periods)))


def send(
    *paths: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    suppliers: Collection[str] | None = None,
    pdf: str | PathLike[str] | None = None,
    today: date | None = None,
    answers: Mapping[str, str] | None = None,
    site: str | None = None,
) -> cycle.Sent:
    """Book period 1's orders as sent. `output` is a workbook to write, and `pdf` a folder."""
    from planner.cycle.sending import refuse_losing_orders
    from planner.optimize import solve
    from planner.reports.excel.cycle import book_workbook
    from planner.reports.purchasing.documents import sent_orders
    from planner.reports.purchasing.files import pdfs

    stored = load_tables(*paths, answers=answers, site=site)
    plan = solve(replace(problem_of(stored), today=today))
    sent = cycle.send_orders(stored, plan, today_of(plan.problem), suppliers)
    orders = sent_orders(sent.tables, plan.problem, sent.numbers.values())
    if output is not None:
        refuse_losing_orders(Path(output), sent.tables)
        write_whole(Path(output), book_workbook(sent.tables, orders))
    if pdf is not None:
        Path(pdf).mkdir(parents=True, exist_ok=True)
        for name, content in pdfs(orders).items():
            write_whole(Path(pdf, name), content)
    return sent


def transfer(
    *paths: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    pdf: str | PathLike[str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Confirmed:
    """Confirm period 1's transfers. `output` is a workbook to write, and `pdf` a folder."""
    from planner.optimize import solve
    from planner.reports.sites.pick_lists import pick_lists

    stored = load_tables(*paths, answers=answers)
    plan = solve(problem_of(stored))
    confirmed = confirm_transfers(stored, plan)
    if output is not None:
        write_whole(Path(output), tables.tables_workbook(confirmed.tables))
    if pdf is not None:
        Path(pdf).mkdir(parents=True, exist_ok=True)
        for name, content in pick_lists(confirmed.moves, plan.problem, stored).items():
            write_whole(Path(pdf, name), content)
    return confirmed


def next_period(
    path: str | PathLike[str],
    *updates: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    periods: int = 1,
    today: date | None = None,
    answers: Mapping[str, str] | None = None,
    site: str | None = None,
) -> cycle.Moved:
    """Move the plan on. `updates` are a stock count, use, receipts or open orders."""
    from planner.optimize import solve
    from planner.reports.excel.cycle import moved_workbook

    stored, files = load_tables(path, answers=answers, site=site), cycle.NO_UPDATES
    if updates:
        files = cycle.read_updates(stored, tables.sources_at(updates), periods, answers)
    plan = solve(replace(problem_of(stored), today=today))
    moved = cycle.move_on(stored, plan, files, periods=periods)
    if output is not None:
        write_whole(Path(output), moved_workbook(moved))
    return moved
