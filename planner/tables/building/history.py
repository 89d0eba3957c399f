"""Past consumption, ready to forecast from."""

from dataclasses import dataclass

from planner.tables.building.case import Case, refuse_too_many_items
from planner.tables.building.codes import one_row_each
from planner.tables.building.horizon import series_of
from planner.tables.building.rows import Findings, Rows
from planner.tables.building.settings import Settings
from planner.tables.faults import InputError
from planner.tables.schema import DEMAND, HISTORY, INPUT
from planner.tables.tables import Place, Tables
from planner.tables.timeline import DAYS_A_YEAR, Timeline


@dataclass(frozen=True, slots=True)
class History:
    """One row of `values` an item, oldest first, with None for unknown.

    `season` is the number of periods in a year.
    """

    items: tuple[str, ...]
    values: tuple[tuple[float | None, ...], ...]
    season: int
    timeline: Timeline
    periods: range

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(map(self.timeline.label, self.periods))

    def next_labels(self, count: int) -> tuple[str, ...]:
        return tuple(self.timeline.label(self.periods.stop + step) for step in range(count))


@dataclass(frozen=True, slots=True)
class ForecastTask:
    """The history of each item that has no demand, up to the plan's first period."""

    rows: dict[str, tuple[float | None, ...]]
    periods: int
    days_per_period: float


def history_of(tables: Tables) -> History:
    """Needs no other table. Raises InputError if History has faults or no figures."""
    content = tables.contents[HISTORY]
    if not len(content) and not tables.row_count(INPUT):
        # Nothing says what a lone table of numbered periods is, so the reader calls it Demand.
        content = tables.contents[DEMAND]
    refuse_too_many_items(content.origin(0).sheet, content.columns["Item"])
    findings = Findings()
    settings = Settings(tables, findings)
    rows = Rows(content, settings.conventions, findings)
    series, items = series_of(rows), one_row_each(rows)
    if not any(map(rows.has, series.columns.values())):
        remedy = "Give a table of past consumption: one row an item, and one column a period."
        findings.error(Place(HISTORY), "There is no history to forecast from.", remedy)
    faults = (*findings.faults(), *rows.content.remarks)
    if any(fault.is_error for fault in faults):
        raise InputError(faults)
    days = series.timeline.days_per_period
    if series.timeline.start is None:
        days = settings.number_or("Days per period", days)
    return History(
        items=tuple(items),
        values=tuple(series.figures(row, series.periods) for row in items.values()),
        season=max(1, round(DAYS_A_YEAR / days)),
        timeline=series.timeline,
        periods=series.periods,
    )


def forecast_task(tables: Tables) -> ForecastTask | None:
    """None where no item needs a forecast, or the tables' errors have to be mended first."""
    if not tables.row_count(HISTORY):
        return None
    case = Case(tables)
    rows = {code: case.past_of(code) for code in case.items if case.needs_forecast(code)}
    if not rows or case.findings.failed:
        return None
    return ForecastTask(rows, case.horizon.periods, case.horizon.days_per_period)
