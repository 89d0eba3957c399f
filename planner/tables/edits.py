"""Small changes that the dashboard makes to the tables. Periods count from 1."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import TypeVar

from planner.domain.item import Member
from planner.tables.building.case import Case
from planner.tables.building.problem import build
from planner.tables.building.settings import conventions_of
from planner.tables.faults import CellError
from planner.tables.numbers import Mark, parse_number
from planner.tables.schema import (
    DEMAND,
    EQUIVALENT_GROUP,
    EQUIVALENT_TO,
    FALL_IN_USE,
    INPUT,
    LOCKS,
    SAFETY_MONTHS,
    SCHEMA,
    SETTING_FIELDS,
    SETTINGS,
    SITE,
    Column,
)
from planner.tables.tables import Content, Tables, to_cell, typed_cell
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline, header_period
from planner.tables.values import parse_column
from planner.tables.vocabulary import match_setting
from planner.words import current, say, sentences
from planner.words.formats import marks

T = TypeVar("T")


def set_setting(tables: Tables, name: str, value: float | str | None) -> Tables:
    """None brings back the default."""
    content = tables.contents[SETTINGS]
    name = SETTING_FIELDS[name].name
    labels = content.columns["Setting"]
    rows = [index for index, label in enumerate(labels) if match_setting(as_text(label)) == name]
    if not rows:
        return tables.with_content(content.appending([{"Setting": name, "Value": to_cell(value)}]))
    values = [None if i in rows else old for i, old in enumerate(content.columns["Value"])]
    values[rows[0]] = to_cell(value)
    return tables.with_content(content.with_columns({"Value": values}))


def set_lock(tables: Tables, item: str, supplier: str, period: int, quantity: int) -> Tables:
    """Fix an order line, in place of any lock that it has. A quantity of 0 forbids it."""
    tables = remove_lock(tables, item, supplier, period)
    lock = {"Item": item, "Supplier": supplier, "Period": period, "Quantity": quantity}
    record = {column: to_cell(value) for column, value in lock.items()}
    return tables.with_content(tables.contents[LOCKS].appending([record]))


def remove_lock(tables: Tables, item: str, supplier: str, period: int) -> Tables:
    content = tables.contents[LOCKS]
    if item not in content.columns["Item"]:
        return tables
    case = Case(tables)
    removed = {
        row.index
        for row in case.locks[item]
        if row.text("Supplier").casefold() in ("", supplier.casefold())
        and case.horizon.period(row, "Period") == period
    }
    return tables.with_content(
        content.keeping([i for i in range(len(content)) if i not in removed])
    )


def set_safety_stocks(tables: Tables, units: Mapping[str, float]) -> Tables:
    own = _by_member(tables, units, lambda total, member: ceil(_part(total, member)))
    return _with_cells(tables, INPUT, "Safety stock", own)


def set_safety_months(tables: Tables, months: Mapping[str, float]) -> Tables:
    return _with_cells(tables, INPUT, SAFETY_MONTHS, _by_member(tables, months))


def set_falls(tables: Tables, falls: Mapping[str, str]) -> Tables:
    """The planner's answers on why the use of these items collapsed."""
    return _with_cells(
        tables,
        INPUT,
        FALL_IN_USE,
        _by_member(tables, {code: str(fall) for code, fall in falls.items()}),
    )


def set_demand(tables: Tables, figures: Mapping[str, Sequence[float]]) -> Tables:
    """Each item's demand in every planning period. An item with no row gets one."""
    figures = _by_member(tables, figures, lambda own, member: [_part(n, member) for n in own])
    case = Case(tables)
    periods, (content, rows) = case.horizon.columns, _with_demand_rows(tables, case, figures)
    # Empty columns that are not the plan's are placeholders, such as the template's 1 to 12.
    columns = {
        name: list(cells)
        for name, cells in content.columns.items()
        if name in periods or name not in content.periods or cells.count(None) < len(cells)
    }
    for name in periods:
        columns.setdefault(name, [None] * len(content))
    for code, index in rows.items():
        for name, figure in zip(periods, figures[code], strict=True):
            columns[name][index] = to_cell(figure)
    return tables.with_content(replace(content, columns=Content.of(DEMAND, columns).columns))


def typed_in(tables: Tables, value: object, column: Column) -> Cell:
    """A count such as 1,200 has thousands where the planner's own language writes them so."""
    cell = typed_cell(value, column)
    if not isinstance(cell, str) or column.unit != "units" or conventions_of(tables).mark:
        return cell
    number, (decimal, thousands) = parse_number(cell), marks(current())
    if number and number.ambiguous and not number.unit and thousands in cell:
        return number.value(Mark.POINT if decimal == "." else Mark.COMMA)
    return cell


def typed_demand(
    tables: Tables, typed: Mapping[int, object]
) -> tuple[dict[int, float | None], dict[int, str]]:
    """The figures, as they would be read in Demand, and for the others the reason why not."""
    column = SCHEMA[DEMAND].column("1")
    cells = [typed_in(tables, each, column) for each in typed.values()]
    figures: dict[int, float | None] = {}
    reasons = {}
    for key, value in zip(typed, parse_column(cells, column, conventions_of(tables)), strict=True):
        if isinstance(value, CellError):
            reasons[key] = sentences(value.about(say(DEMAND)), value.remedy)
        elif value is None or isinstance(value, float):
            figures[key] = value
        else:
            reasons[key] = say("Demand is {value}. Enter it here in units.", value=str(value))
    return figures, reasons


def set_deviation(tables: Tables, item: str, deviation: float | None) -> Tables:
    """None leaves it to be worked out."""
    # Members' variances add up to the group's.
    own = _by_member(tables, {item: deviation}, lambda n, m: n and n * m.share**0.5 / m.counts_as)
    content, rows = _with_demand_rows(tables, Case(tables), own)
    cells = {(rows[code], "Standard deviation"): to_cell(each) for code, each in own.items()}
    return tables.with_content(content.with_cells(cells))


def remove_demand(tables: Tables, item: str) -> Tables:
    """The item is forecast from its history again."""
    content = tables.contents[DEMAND]
    codes = _by_member(tables, {item: None})
    kept = [index for index, code in enumerate(content.columns["Item"]) if code not in codes]
    if tables.setting(SITE) and (pool := Case(tables).pool) and pool.chosen:
        kept = sorted(set(range(len(content))).difference(map(pool.demand_row, codes)))
    return tables.with_content(content.keeping(kept))


def add_period(tables: Tables, name: str = DEMAND) -> Tables:
    """One more empty column in Demand or History."""
    content = tables.contents[name]
    timeline = Timeline.of_headers(content.periods)
    known = (when for when in map(header_period, content.periods) if when is not None)
    header = timeline.header(max(map(timeline.period_of, known), default=0) + 1)
    return tables.with_content(content.with_columns({header: [None] * len(content)}))


def remove_period(tables: Tables, name: str = DEMAND) -> Tables:
    """The last column of Demand or History. The first one goes by starting the next period."""
    content = tables.contents[name]
    kept = {key: cells for key, cells in content.columns.items() if key not in content.periods[-1:]}
    return tables.with_content(replace(content, columns=kept))


def list_all_items(tables: Tables, name: str) -> Tables:
    """An empty row for each item of Input data."""
    rows = [{"Item": code} for code in tables.contents[INPUT].columns["Item"]]
    return tables.with_content(tables.contents[name].appending(rows))


def drop_unlisted_items(tables: Tables) -> Tables:
    """Remove from every table the rows of items that are not in Input data."""
    listed = set(tables.contents[INPUT].columns["Item"])
    return tables.with_content(
        *(
            content.keeping([i for i, code in enumerate(content.columns["Item"]) if code in listed])
            for content in tables.contents.values()
            if "Item" in content.columns
        )
    )


def _by_member(
    tables: Tables, values: Mapping[str, T], own: Callable[[T, Member], T] = lambda value, _: value
) -> Mapping[str, T]:
    """What is set for a group of equivalent items goes into the rows of its members."""
    listed = tables.contents[INPUT].columns
    has_groups = any(listed[EQUIVALENT_GROUP]) or any(listed[EQUIVALENT_TO])
    if not has_groups or (problem := build(tables).problem) is None:
        return values
    groups = {item.code: item.members for item in problem.items if item.members}
    return {code: value for code, value in values.items() if code not in groups} | {
        member.item.code: own(value, member)
        for code, value in values.items()
        for member in groups.get(code, ())
        if member.share or member.item.safety_stock
    }


def _part(units: float, member: Member) -> float:
    return round(units * member.share / member.counts_as, 10)


def _with_demand_rows(
    tables: Tables, case: Case, items: Iterable[str]
) -> tuple[Content, dict[str, int]]:
    """Each item's row: that of the site that is planned alone, or else the one for all sites."""
    content, pool = tables.contents[DEMAND], case.pool
    present = {code: row.index for code, row in case.demand.items()}
    found = {code: pool.demand_row(code) if pool else present.get(code) for code in items}
    rows = {code: row for code, row in found.items() if row is not None}
    new = [code for code in found if code not in rows]
    rows |= {code: len(content) + place for place, code in enumerate(new)}
    site = (pool and pool.chosen) or None
    return content.appending([{"Item": code, SITE: site} for code in new]), rows


def _with_cells(
    tables: Tables, name: str, column: str, values: Mapping[str, float | str | None]
) -> Tables:
    content = tables.contents[name]
    codes = [as_text(code) for code in content.columns["Item"]]
    if unknown := values.keys() - set(codes):
        raise KeyError(f"{name} has no row for item {min(unknown)}.")
    cells = [
        to_cell(values[code]) if code in values else cell
        for code, cell in zip(codes, content.columns[column], strict=True)
    ]
    return tables.with_content(content.with_columns({column: cells}))
