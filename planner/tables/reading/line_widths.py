"""Lines of a text file that have more or fewer cells than their header."""

from collections.abc import Sequence

from planner.tables.faults import quoted, row_named
from planner.tables.reading.found import Found
from planner.tables.schema import SETTINGS
from planner.tables.text import as_text
from planner.tables.vocabulary import match_setting
from planner.words import say


def check_line_widths(found: Found, rows: Sequence[int]) -> None:
    """An unquoted comma moves every later cell into the wrong column."""
    grid, header = found.block.grid, found.block.header
    if not grid.widths or header.first_row in rows:
        return
    width = max(grid.widths[header.first_row : header.last_row + 1])
    usual = min((grid.widths[row] for row in rows), default=0)
    long = [
        row
        for row in rows
        if grid.widths[row] > width and (grid.widths[row] > usual or any(grid.rows[row][width:]))
    ]
    if found.table == SETTINGS:
        long = [
            row
            for row in long
            if len(grid.rows[row]) > width and match_setting(as_text(grid.rows[row][0]))
        ]
    for row in long[:20]:
        what = say(
            "The row has {widths} cells, but the header has {width}.",
            widths=grid.widths[row],
            width=width,
        )
        remedy = say(
            "Put quotation marks around any cell that holds a {delimiter}.",
            delimiter=quoted(grid.delimiter),
        )
        found.error(what, remedy, row_named(row + 1))
    last_used = max(found.fields, default=0)
    if short := [row for row in rows if grid.widths[row] <= last_used and found.table != SETTINGS]:
        what = say("Some rows have fewer cells than the header; the last ones are taken as blank.")
        found.warn(what, say("Check that no cell is missing."), row_named(short[0] + 1))
