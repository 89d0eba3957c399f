"""A DataFrame as a worksheet: typed cells, fitting widths, a frozen header and filters."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

import pandas as pd

from planner.domain import Calendar
from planner.reports.excel.page import DECIMAL, PLAIN, WHOLE, Look, Page
from planner.reports.excel.periods import DAY, period_format, period_value
from planner.reports.frames import PERIOD_COLUMNS
from planner.reports.sheet import Sheet
from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import say

_WIDEST_NAME, _WIDEST_SENTENCE = 42, 75
_FILTER_BUTTON = 4
_DATE_WIDTH = 13
_ROWS_AT_A_TIME = 2000


@dataclass(frozen=True, slots=True)
class Column:
    """`values` can be read once. They are made as they are written, which saves memory."""

    name: str
    values: Iterator[object]
    look: Look
    width: float


def write_table(workbook: MemoryWorkbook, name: str, table: Sheet, calendar: Calendar) -> Page:
    columns = columns_of(table, calendar)
    header_row = 3 if table.note else 1
    widths = [column.width for column in columns]
    page = Page(workbook, name, widths, freeze=f"B{header_row + 1}")
    if table.note:
        page.paragraph(table.note)
        page.row()
    # Headers are centred, as a filter's button would cover the end of one set to the right.
    page.header(
        [int(each.name) if each.name.isdecimal() else say(each.name) for each in columns],
        [Look(align="left" if each.look.format == PLAIN.format else "center") for each in columns],
    )
    write_body(page, columns)
    page.sheet.autofilter(header_row - 1, 0, page.rows - 1, len(columns) - 1)
    page.sheet.repeat_rows(header_row - 1)
    page.sheet.repeat_columns(0)
    return page


def write_body(page: Page, columns: list[Column]) -> None:
    rows = zip(*(column.values for column in columns), strict=True)
    page.write(rows, [column.look for column in columns])


def columns_of(table: Sheet, calendar: Calendar) -> list[Column]:
    """A column of text with nothing in it, such as Name where no item has one, is left out."""
    return [
        _column(str(name), series, table.formats.get(str(name)), calendar)
        for name, series in table.frame.items()
        if series.empty or pd.api.types.is_numeric_dtype(series) or series.fillna("").ne("").any()
    ]


def _column(
    name: str, series: "pd.Series", number_format: str | None, calendar: Calendar
) -> Column:
    values = _values(series)
    whole, known = pd.api.types.is_integer_dtype(series), series.dropna()
    if whole and name in PERIOD_COLUMNS:
        periods = {period: period_value(calendar, period) for period in known.unique().tolist()}
        values = map(periods.get, values)
        look = Look(period_format(calendar), "center")
        width = max((len(str(value)) + 3 for value in periods.values()), default=0)
    elif name == "VED":
        values, look, width = map(cache(say), map(str, values)), PLAIN, 12
    elif pd.api.types.is_bool_dtype(series):
        values, look, width = (say("Yes") if value else None for value in values), PLAIN, 0
    elif pd.api.types.is_numeric_dtype(series):
        look = Look(number_format or (WHOLE if whole else DECIMAL))
        # A number that does not fit shows as ####, so there is room for a sign and all decimals.
        digits = len(f"{known.abs().max():,.0f}") if len(known) else 0
        width = digits + len(look.format.partition(".")[2]) + 4
    elif len(known) and isinstance(known.iloc[0], date):
        look, width = Look(number_format or DAY, "center"), _DATE_WIDTH
    else:
        longest = max((len(str(value)) for value in _values(known)), default=0)
        widest = _WIDEST_SENTENCE if longest > 2 * _WIDEST_NAME else _WIDEST_NAME
        look, width = Look(wrap=longest > widest), min(longest + 3, widest)
    return Column(name, values, look, max(width, len(say(name)) + _FILTER_BUTTON, 8))


def _values(series: "pd.Series") -> Iterator[object]:
    for start in range(0, len(series), _ROWS_AT_A_TIME):
        some = series.iloc[start : start + _ROWS_AT_A_TIME]
        yield from some.astype(object).where(some.notna(), None).tolist()
