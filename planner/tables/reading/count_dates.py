"""The date of a stock count, which tells this month's file from an old one."""

from datetime import date

from planner.tables.dates import Span, parse_moment
from planner.tables.reading.by_content import OTHER_DATES, header_words, holds_dates
from planner.tables.reading.found import Found
from planner.tables.reading.roles import DATE_OF_A_LOT
from planner.tables.reading.understanding import CountDate
from planner.tables.schema import INPUT, STOCK
from planner.tables.timeline import header_period


def count_date_of(found: Found, balance_date: str) -> CountDate | None:
    """The latest date in the sheet. `balance_date` is that of the balances that a history gave."""
    block = found.block
    if balance_date and isinstance(when := header_period(balance_date), Span):
        return CountDate(when.last, block.grid.label, "")
    dates = []
    for index in (*found.dates_of_balances, *found.unused) if found.table in (STOCK, INPUT) else ():
        header, cells = header_words(block, index), block.columns[index]
        if OTHER_DATES.search(header) or DATE_OF_A_LOT.search(header):
            continue
        rows = dict(zip(reversed(cells), reversed(block.rows), strict=True))
        for cell, row in rows.items() if holds_dates(header, cells) else ():
            if days := _days(cell):
                place = (block.grid.label, block.grid.cell_name(row, index))
                dates.append(CountDate(max(days), *place, is_certain=len(days) == 1))
    return max(dates, key=lambda each: each.day, default=None)


def _days(cell: float | str | None) -> set[date]:
    moment = None if cell is None else parse_moment(cell)
    whens = (moment.day_first, moment.month_first) if moment else ()
    return {when.last for when in whens if isinstance(when, Span)}
