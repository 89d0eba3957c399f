"""Dates that need their column, or their workbook, to be read: 27-11, or a serial from 1904."""

import re
from collections.abc import Sequence

from planner.tables.faults import quoted
from planner.tables.reading.by_content import sample_of
from planner.tables.reading.fields import column_of
from planner.tables.reading.found import Found
from planner.tables.schema import Kind
from planner.tables.text import Cell, as_text
from planner.words import say

_PART = re.compile("yyyy|aaaa|yy|aa|mm|dd|jj")
_PATTERN = re.compile(rf"(?<![a-z])(?:(?:{_PART.pattern})[-/. _]?){{2,3}}(?![a-z])")
_LETTERS = str.maketrans("aj", "yd")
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
        if pattern := _PATTERN.search(block.headings[index].text.lower()):
            order = [part.translate(_LETTERS) for part in _PART.findall(pattern[0])]
            spelt = {cell: _by_pattern(own, order) for cell, own in spelt.items()}
        elif names.get(index) == "Expires":
            spelt |= _years_first(found, index, [cell for cell in spelt if cell is not None])
        is_same = all(cell == own for cell, own in spelt.items())
        block.columns[index] = cells if is_same else [spelt[cell] for cell in cells]


def _by_pattern(cell: Cell, order: Sequence[str]) -> Cell:
    """A spreadsheet makes the number 27.1 of 27.10, and 127 of 0127."""
    text = as_text(cell)
    if isinstance(cell, float) and not cell.is_integer():
        text = f"{cell:.{len(order[-1])}f}"
    width = sum(map(len, order))
    shape = "[-/. ]?".join(rf"(\d{{{len(part)}}})" for part in order)
    match = re.fullmatch(shape, text) or re.fullmatch(shape, f"0{text}")
    match = match or re.fullmatch(shape, re.sub(r"(?<=[-/])(?=\d\b)", "0", text))
    # A date cell has lost its pattern, and its serial number has five digits.
    if match is None or (width == 6 and text.isdigit() and len(text) == 5 and text[0] == "4"):
        return cell
    parts = {part[0]: digits for part, digits in zip(order, match.groups(), strict=True)}
    if "y" not in parts or not 1 <= int(parts.get("m", 0)) <= 12:
        return cell
    # On a pack, day 00 is the end of the month.
    day = "" if parts.get("d", "00") == "00" else f"-{parts['d']}"
    return f"{('20' + parts['y'])[-4:]}-{parts['m']}{day}"


def _years_first(found: Found, index: int, cells: list[Cell]) -> dict[Cell, Cell]:
    matches = {cell: match for cell in cells if (match := _YEAR_FIRST.fullmatch(as_text(cell)))}
    spelt: dict[Cell, Cell] = {cell: f"20{m[1]}-{m[2]}" for cell, m in matches.items()}
    if spelt:
        example = min(map(as_text, spelt))
        what = say(
            "Expiry dates are read as year and month, so {example} is {spelt}.",
            example=quoted(example),
            spelt=spelt[example],
        )
        found.warn(
            what, say("If they are not, write them in full."), found.block.header_cell(index)
        )
    return spelt
