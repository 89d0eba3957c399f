"""Moving the calendar on: what has a date keeps it, and every period's number falls."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import fsum

from planner.cycle.cells import first_day_cell, last_day_cell
from planner.domain import Calendar, Problem
from planner.tables import Tables, set_setting
from planner.tables.building.case import Case
from planner.tables.building.rows import Rows
from planner.tables.dates import Span
from planner.tables.schema import (
    BUDGET,
    BUDGET_FROM,
    BUDGET_UNTIL,
    BUDGETS,
    DEMAND,
    LOCKS,
    NEXT_ORDER,
    ORDER_EVERY,
    SCHEMA,
    SETTINGS,
    SITE,
    SUPPLIERS,
    Kind,
)
from planner.tables.tables import Content, to_cell
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline, header_period
from planner.tables.values import Conventions, parse_column
from planner.uncertainty.advising import advise

_LAST_PERIODS = 3


def without_the_past(tables: Tables, case: Case, periods: int) -> Tables:
    """The locks and budgets of the periods that close."""
    for name, column in ((LOCKS, "Period"), (BUDGETS, "To")):
        ends = (
            (row.index, case.horizon.period(row, column, at_end=True)) for row in case.rows[name]
        )
        kept = [index for index, end in ends if end is None or end > periods]
        tables = tables.with_content(tables.contents[name].keeping(kept))
    return tables


def shifted(tables: Tables, case: Case, periods: int) -> Tables:
    timeline, conventions = case.horizon.timeline, case.settings.conventions
    tables = _with_calendars_pinned(tables, case)
    for content in tables.contents.values():
        if content.name != SETTINGS:
            tables = tables.with_content(_with_lower_numbers(content, periods, conventions))
    ranges = (
        (BUDGET_FROM, case.overall.first, first_day_cell),
        (BUDGET_UNTIL, case.overall.last, last_day_cell),
    )
    for name, period, cell_of in ranges:
        stated = case.settings.when(name)
        is_pinned = isinstance(stated, Span)
        if not is_pinned and (stated is not None or case.settings.number(BUDGET) is not None):
            cell = cell_of(timeline, period) if timeline.start else period - periods
            tables = set_setting(tables, name, cell)
    is_dated_by_demand = Timeline.of_headers(tables.contents[DEMAND].periods).start is not None
    if timeline.start and (not is_dated_by_demand or case.settings.day("Start date")):
        tables = set_setting(tables, "Start date", timeline.first_day(periods + 1).isoformat())
    return tables


def with_later_demand(tables: Tables, case: Case, problem: Problem, periods: int) -> Tables:
    """Demand loses the closed periods, and gains as many as the look-ahead has them."""
    content, horizon = tables.contents[DEMAND], case.horizon
    own = Timeline.of_headers(content.periods)
    typed = [item for item in problem.items if case.has_demand(item.code)]
    if not typed and not own.start and not any(content.columns[SITE]):
        return tables
    ahead = advise(replace(problem, look_ahead=Calendar.numbered(periods))).items if typed else ()
    gained = {
        item.code: item.expected_later or item.look_ahead
        for item in ahead
        if case.has_demand(item.code)
    }
    whens = {header: header_period(header) for header in content.periods}
    old = {own.period_of(when): content.columns[h] for h, when in whens.items() if when is not None}
    filled = [period for period, cells in old.items() if cells.count(None) < len(cells)]
    codes = list(map(as_text, content.columns["Item"]))
    later: dict[int, Sequence[float]] = {
        row: gained[code] for row, code in enumerate(codes) if code in gained
    }
    if case.pool:
        later = _by_site(case.pool.unpooled[DEMAND], gained, case, periods)
    columns: dict[str, list[Cell]] = {
        n: list(content.columns[n]) for n in SCHEMA[DEMAND].column_names
    }
    for period in range(periods + 1, max([horizon.periods + periods, *filled]) + 1):
        cells = list(old.get(period, (None,) * len(codes)))
        for row, units in later.items() if 0 < period - horizon.periods <= periods else ():
            if cells[row] is None:
                cells[row] = to_cell(round(units[period - horizon.periods - 1], 2))
        columns[own.header(period if own.start else period - periods)] = cells
    return tables.with_content(Content.of(DEMAND, columns))


def _by_site(
    rows: Rows, gained: Mapping[str, Sequence[float]], case: Case, periods: int
) -> dict[int, Sequence[float]]:
    """A site keeps its share of what its item gains, or else goes on as of late."""
    last = [name for name in case.horizon.columns[-_LAST_PERIODS:] if name in rows.values]
    later: dict[int, Sequence[float]] = {}
    for row in (row for row in rows if any(map(row.given, last))):
        own = fsum(row.number(name) or 0 for name in last)
        whole = fsum(case.demand[row.item].number(name) or 0 for name in last)
        later[row.index] = [own / len(last)] * periods
        if whole and row.item in gained:
            later[row.index] = [units * own / whole for units in gained[row.item]]
    return later


def _with_calendars_pinned(tables: Tables, case: Case) -> Tables:
    """A blank Next order is period 1, which is about to become another period."""
    cells = {
        (row.index, NEXT_ORDER): first_day_cell(case.horizon.timeline, 1)
        for row in case.rows[SUPPLIERS]
        if not row.given(NEXT_ORDER) and case.horizon.interval(row, ORDER_EVERY) > 1
    }
    return tables.with_content(tables.contents[SUPPLIERS].with_cells(cells)) if cells else tables


def _with_lower_numbers(content: Content, periods: int, conventions: Conventions) -> Content:
    changed = {}
    for column in SCHEMA[content.name].columns:
        if column.kind is Kind.PERIOD:
            cells = content.columns[column.name]
            distinct = list(set(cells))
            values = zip(distinct, parse_column(distinct, column, conventions), strict=True)
            lower = {cell: float(v - periods) for cell, v in values if isinstance(v, int)}
            changed[column.name] = [lower.get(cell, cell) for cell in cells]
    return content.with_columns(changed) if changed else content
