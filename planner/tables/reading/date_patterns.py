"""Dates that need their column, or their workbook, to be read: 27-11, or a serial from 1904."""

import re

from planner.tables.faults import quoted
from planner.tables.reading.by_content import sample_of
from planner.tables.reading.fields import column_of
from planner.tables.reading.found import Found
from planner.tables.schema import Kind
from planner.tables.text import Cell, as_text

_PATTERN = re.compile(
    r"(?i)(?<![a-z])(?<![-/.])(?:(?P<year_first>(?:yy|aa)[-/. ]?mm(?P<day>[-/. ]?(?:dd|jj))?)"
    r"|mm[-/. ]?(?:yy|aa))(?![a-z])"
)
_PAIRS = re.compile(r"(\d\d?)[-/. ]?(\d\d)(?:[-/. ]?(\d\d))?")
_YEAR_FIRST = re.compile(r"([2-9]\d)[-/](0[1-9]|1[0-2])")
_CLOCK = re.compile(r"(?<=\d)[ T](?=\d\d?:\d\d)")


def spell_out_dates(found: Found) -> None:
    """Also takes the times of day off, which would make every row's date a different text."""
    block = found.block
    names = {i: field.name for i, field in found.fields.items()}
    dated = [
        i for i, name in names.items() if column_of(found.table or "", name).kind is Kind.PERIOD
    ]
    for index in (*dated, *found.dates_of_balances):
        cells = block.columns[index]
        if any(map(_CLOCK.search, sample_of(cells))):
            found.times[index] = cells
            days: dict[Cell, Cell] = {}
            parts = (_CLOCK.split(c, 1)[0] if isinstance(c, str) else c for c in cells)
            cells = [days.setdefault(day, day) for day in parts]
        spelt = {cell: block.grid.from_serial(cell) for cell in set(cells)}
        if pattern := _PATTERN.search(block.headings[index].text):
            spelt = {cell: _by_pattern(own, pattern) for cell, own in spelt.items()}
        elif names.get(index) == "Expires":
            spelt |= _years_first(found, index, [cell for cell in spelt if cell is not None])
        is_same = all(cell == own for cell, own in spelt.items())
        block.columns[index] = cells if is_same else [spelt[cell] for cell in cells]


def _by_pattern(cell: Cell, pattern: re.Match[str]) -> Cell:
    """A spreadsheet makes the number 27.1 of 27.10."""
    text = f"{cell:.2f}" if isinstance(cell, float) and not cell.is_integer() else as_text(cell)
    parts = _PAIRS.fullmatch(text)
    if parts is None or bool(parts[3]) != bool(pattern["day"]):
        return cell
    year, month = (parts[1], parts[2]) if pattern["year_first"] else (parts[2], parts[1])
    if not 1 <= int(month) <= 12 or len(year) < 2:
        return cell
    # On a pack, day 00 is the end of the month.
    return f"20{year}-{month:0>2}" + (f"-{parts[3]}" if parts[3] not in (None, "00") else "")


def _years_first(found: Found, index: int, cells: list[Cell]) -> dict[Cell, Cell]:
    matches = {cell: match for cell in cells if (match := _YEAR_FIRST.fullmatch(as_text(cell)))}
    spelt: dict[Cell, Cell] = {cell: f"20{m[1]}-{m[2]}" for cell, m in matches.items()}
    if spelt:
        example = min(map(as_text, spelt))
        what = f"Expiry dates are read as year and month, so {quoted(example)} is {spelt[example]}."
        found.warn(what, "If they are not, write them in full.", found.block.header_cell(index))
    return spelt
