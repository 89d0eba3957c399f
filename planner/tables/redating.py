"""The same monthly tables at another time, which keeps a sample current."""

from datetime import date

from dateutil.relativedelta import relativedelta

from planner.tables.dates import Span
from planner.tables.schema import SCHEMA, SETTING_FIELDS, SETTINGS, Kind
from planner.tables.tables import Content, Tables
from planner.tables.text import Cell, as_text
from planner.tables.timeline import header_period


def redated(tables: Tables, first: date, new_first: date) -> Tables:
    """What was in the month of `first` is in that of `new_first`."""
    months = 12 * (new_first.year - first.year) + new_first.month - first.month
    if not months:
        return tables
    return tables.with_content(*(_redated(each, months) for each in tables.contents.values()))


def _redated(content: Content, months: int) -> Content:
    table, columns = SCHEMA[content.name], {}
    for name, cells in content.columns.items():
        is_dated = [table.column(name).kind is Kind.PERIOD] * len(cells)
        if content.name == SETTINGS and name == "Value":
            fields = (SETTING_FIELDS.get(as_text(each)) for each in content.columns["Setting"])
            is_dated = [field is not None and field.kind is Kind.PERIOD for field in fields]
        header = as_text(_later(name, months)) if name in content.periods else name
        pairs = zip(cells, is_dated, strict=True)
        columns[header] = [_later(cell, months) if dated else cell for cell, dated in pairs]
    return Content.of(content.name, columns)


def _later(cell: Cell, months: int) -> Cell:
    when = header_period(cell) if isinstance(cell, str) else None
    if not isinstance(when, Span):
        return cell
    is_month_end = not when.months and when.first == Span(when.first.replace(day=1), 1).last
    step = relativedelta(months=months, day=31 if is_month_end else None)
    return str(Span(when.first + step, when.months))
