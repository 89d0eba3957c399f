"""A table of use with several figures in each row, laid out again with one figure a row.

It has dates down the side and an item in each column, or days or one year's months across.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

from planner.tables.dates import Span
from planner.tables.faults import Fault, quoted, some_of
from planner.tables.reading.aliases import ALIASES, UNUSED_KEYS
from planner.tables.reading.blocks import Block
from planner.tables.reading.by_content import USE_WORDS, header_words, holds_dates, holds_figures
from planner.tables.reading.events import are_days_apart
from planner.tables.reading.grid import Grid, Melt, refuse_large_sheet
from planner.tables.reading.header_rows import Header
from planner.tables.reading.headings import Heading, heading_of
from planner.tables.schema import DEMAND, HISTORY
from planner.tables.text import Cell, as_text, stems
from planner.words import say

_ROWS_OF_TITLES = 10
_ROWS_LOOKED_AT = 50
_CALENDAR = stems(
    "year, yr, fy, month, week, day, weekday, hour, time, quarter, ano, anio, mes, semana, dia, "
    "hora, trimestre, annee, mois, semaine, jour, heure"
)
_TOTAL = stems("total*, totaux, sum, suma, somme")


def with_items_in_rows(grid: Grid, codes: Set[str], *, is_series: bool) -> Grid | None:
    """`is_series` is for a sheet named Demand or History."""
    tops = [tuple(heading_of(as_text(c)) for c in cells) for cells in grid.rows[:_ROWS_OF_TITLES]]
    if any(own[0].is_item and any(h.is_period for h in own) for own in tops if own):
        return None
    for row, headings in enumerate(tops):
        if sum(bool(heading.text) for heading in headings) > 1 and any(h.is_item for h in headings):
            return None
        below = range(row + 1, min(row + 1 + _ROWS_LOOKED_AT, len(grid.rows)))
        top = Block(grid, Header(row, row, headings), rows=list(below))
        if across := _item_columns(top, codes, is_series):
            return _without_other_figures(top, across)
    return None


def needs_melting(melted: Grid, named: str | None) -> bool:
    """Whether the sheet could not just be turned over: it has other columns, or single days."""
    assert melted.melt
    if len(melted.melt.beside) > 1 or melted.remarks:
        return True
    labels = [row[0] for row in melted.rows[1:]]
    return named != DEMAND and _are_daily([heading_of(as_text(cell)) for cell in set(labels)])


def _are_daily(headings: Sequence[Heading]) -> bool:
    """In whichever order their days and months can be read."""
    ways = (
        [heading.moment and heading.moment.day_first for heading in headings],
        [heading.moment and heading.moment.month_first for heading in headings],
    )
    days = [[w.first for w in way if isinstance(w, Span) and not w.months] for way in ways]
    whole = [own for own in days if len(own) == len(headings)]
    return bool(whole) and all(map(are_days_apart, whole))


def with_periods_in_rows(block: Block, named: str | None) -> Grid | None:
    """Days across add up to months, and months across take the year of their row."""
    across = [index for index in block.columns if block.headings[index].is_period]
    headings = [block.headings[index] for index in across]
    if not across or block.grid.is_rearranged or not any(h.is_item for h in block.headings):
        return None
    has_year = any(heading.key in ALIASES[DEMAND]["Year"] for heading in block.headings)
    is_daily = named == HISTORY and _are_daily(headings)
    if not (is_daily or (has_year and all(heading.month for heading in headings))):
        return None
    beside = [index for index in block.columns if index not in across]
    return _melted(block, block.rows, beside, across, "Period")


def _item_columns(top: Block, codes: Set[str], is_series: bool) -> list[int]:
    headings, columns = top.headings, top.columns
    dated = [
        index
        for index in columns
        if not headings[index].is_period
        and headings[index].text not in codes
        and (
            headings[index].key in ALIASES[DEMAND]["Period"]
            or holds_dates(headings[index].text, columns[index])
        )
    ]
    others = [
        index
        for index in columns
        if headings[index].text
        and index not in dated
        and (headings[index].text in codes or not _is_beside_the_items(top, index))
    ]
    figures = [index for index in others if holds_figures(columns[index])]
    listed = [index for index in figures if headings[index].text in codes]
    if not dated or not figures or any(headings[i].is_period for i in figures if i not in listed):
        return []
    if any(headings[index].is_period for index in listed) and not any(
        holds_dates(headings[index].text, columns[index]) for index in dated
    ):
        return []
    if listed and len(listed) >= len(figures) / 4:
        return listed
    is_plain = figures == others and not any(
        headings[i].is_known or USE_WORDS.search(header_words(top, i)) for i in figures
    )
    return figures if is_plain and (is_series or (not codes and len(figures) > 1)) else []


def _is_beside_the_items(top: Block, index: int) -> bool:
    header = header_words(top, index)
    is_calendar = bool(_CALENDAR.match(header)) and header.count(" ") < 4
    return is_calendar or bool(_TOTAL.fullmatch(header)) or top.headings[index].key in UNUSED_KEYS


def _without_other_figures(top: Block, across: Sequence[int]) -> Grid:
    grid, row = top.grid, top.header.last_row
    others = [index for index in top.columns if index not in across]
    strangers = [
        index
        for index in others
        if top.headings[index].text
        and holds_figures(top.columns[index])
        and not _is_beside_the_items(top, index)
        and not top.headings[index].is_known
        and not holds_dates(top.headings[index].text, top.columns[index])
    ]
    beside = [index for index in others if index not in strangers]
    rows = [
        number
        for number in range(row + 1, len(grid.rows))
        if not any(isinstance(c := grid.rows[number][i], str) and _is_total(c) for i in beside[:2])
    ]
    melted = _melted(top, rows, beside, across, "Item")
    notes = (*grid.notes, say("It is read with its periods down and its items across."))
    remarks = grid.remarks
    if strangers:
        names = some_of([quoted(top.headings[index].text) for index in strangers], len(strangers))
        what = say("Not used, as no item has that code: column {names}.", names=names)
        remedy = say("If it is an item, add it to the list of items.")
        remarks += (Fault.warning(grid.label, top.header_cell(strangers[0]), what, remedy),)
    return replace(melted, notes=notes, remarks=remarks)


def _is_total(text: str) -> bool:
    return not text[0].isdigit() and bool(_TOTAL.search(text.lower()))


def _melted(
    block: Block, rows: Sequence[int], beside: Sequence[int], across: Sequence[int], name: str
) -> Grid:
    """The headers `across` go into a column with that `name`. A blank cell gives no row."""
    grid, headings = block.grid, block.headings
    refuse_large_sheet(grid.label, len(rows), len(across))
    melted: list[list[Cell]] = [[*(headings[i].text or None for i in beside), name, "Quantity"]]
    places = [(block.header.last_row, across[0])]
    for number, row in enumerate(rows):
        cells = grid.rows[row]
        start = [cells[index] for index in beside]
        for index in across if any(start) else ():
            if cells[index] is not None or (not number and name == "Item"):
                melted.append([*start, headings[index].text, cells[index]])
                places.append((row, index))
    melt = Melt(block.header.last_row, tuple(beside), places)
    return replace(grid, rows=melted, widths=(), merges=(), melt=melt)
