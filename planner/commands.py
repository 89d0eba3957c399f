"""The commands, as functions of the same names."""

from os import PathLike
from pathlib import Path

import pandas as pd

from planner import tables
from planner.loading import forecasts_of, load_tables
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
