"""Past consumption, ready to forecast from."""

from dataclasses import dataclass, replace

from planner.domain import Item
from planner.tables.building.case import refuse_too_many_items
from planner.tables.building.codes import one_row_each
from planner.tables.building.problem import build
from planner.tables.building.records import Records
from planner.tables.building.rows import Findings, Rows
from planner.tables.building.series import series_of
from planner.tables.building.settings import Settings
from planner.tables.building.sites import pooled
from planner.tables.faults import Fault, InputError
from planner.tables.schema import (
    BY_SITE,
    CORRECT_HISTORY,
    DAYS_OUT,
    DEMAND,
    HISTORY,
    INPUT,
    ORDER_BOOK,
    PAST_STOCK,
    SITES,
)
from planner.tables.tables import Content, Place, Tables
from planner.tables.timeline import DAYS_A_YEAR, DEFAULT_DAYS, Timeline
from planner.words import in_english, say


@dataclass(frozen=True, slots=True)
class History:
    """One row of `values` an item, oldest first, with None for unknown.

    `season` is the number of periods in a year. `known` has each item with its stock and its
    record of stock-outs, and `warnings` what there is to say about the tables.
    """

    items: tuple[str, ...]
    values: tuple[tuple[float | None, ...], ...]
    season: int
    timeline: Timeline
    periods: range
    known: tuple[Item, ...] = ()
    days_per_period: float = DEFAULT_DAYS
    corrects: bool = True
    warnings: tuple[Fault, ...] = ()

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(map(self.timeline.label, self.periods))

    def next_labels(self, count: int) -> tuple[str, ...]:
        return tuple(self.timeline.label(self.periods.stop + step) for step in range(count))


@in_english
def history_of(tables: Tables) -> History:
    """Needs no other table. Raises InputError if History has faults or no figures."""
    content = tables.contents[HISTORY]
    if not len(content) and not tables.row_count(INPUT):
        # Nothing says what a lone table of numbered periods is, so the reader calls it Demand.
        content = tables.contents[DEMAND]
    refuse_too_many_items(content.origin(0).sheet, content.columns["Item"])
    findings = Findings()
    settings = Settings(tables, findings)
    contents = {name: Content.of(name, {}) for name in (*BY_SITE, ORDER_BOOK)} | {HISTORY: content}
    contents |= {name: tables.contents[name] for name in (DAYS_OUT, PAST_STOCK, SITES)}
    past = {name: Rows(own, settings.conventions, findings) for name, own in contents.items()}
    pooled(past, settings)
    rows = past[HISTORY]
    series, items = series_of(rows), one_row_each(rows)
    if not any(map(rows.has, series.columns.values())):
        remedy = say("Give a table of past consumption: one row an item, and one column a period.")
        findings.error(Place(HISTORY), say("There is no history to forecast from."), remedy)
    days = series.timeline.days_per_period
    if series.timeline.start is None:
        days = settings.number_or("Days per period", days)
    records = Records(past[DAYS_OUT], past[PAST_STOCK], series.timeline, series.periods, days)
    listed = _listed_items(tables)
    known = []
    for code, row in items.items():
        item = listed.get(code, Item(code, ()))
        record = replace(records.of(code), fall=item.record.fall)
        known.append(replace(item, history=series.figures(row, series.periods), record=record))
    faults = (*findings.faults(), *rows.content.remarks)
    if any(fault.is_error for fault in faults):
        raise InputError(faults)
    return History(
        items=tuple(items),
        values=tuple(item.history for item in known),
        season=max(1, round(DAYS_A_YEAR / days)),
        timeline=series.timeline,
        periods=series.periods,
        known=tuple(known),
        days_per_period=days,
        corrects=settings.text(CORRECT_HISTORY) != "no",
        warnings=tuple(dict.fromkeys((*faults, *(f for f in tables.remarks if not f.is_error)))),
    )


def _listed_items(tables: Tables) -> dict[str, Item]:
    problem = build(tables).problem if tables.row_count(INPUT) else None
    return problem.real_items if problem else {}
