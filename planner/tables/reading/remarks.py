"""Faults for the columns that were guessed, left out, or may be in another unit."""

import re

from planner.tables.dates import Span, parse_moment
from planner.tables.faults import quoted, some_of
from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import NAME_KEYS, UNUSED_KEYS
from planner.tables.reading.by_content import sample_of
from planner.tables.reading.fields import (
    ONE_PERIOD,
    column_of,
    is_taken_per_period,
    names_in,
)
from planner.tables.reading.found import Found
from planner.tables.reading.recognition import is_due, table_named
from planner.tables.schema import DEMAND, HISTORY, INPUT, OPEN_ORDERS, SETTINGS, STOCK
from planner.tables.text import as_text, column_letter, name_key
from planner.tables.units import RATES
from planner.tables.vocabulary import match_setting
from planner.words import say

_EXPORTED = (STOCK, OPEN_ORDERS)
_SCALED_TITLE = re.compile(r"(?i)\b(in|en) (thousands|millions|miles|milliers)\b|['’(]000s?\b")


def remark_on_columns(found: Found) -> None:
    """The command line shows no account, so whatever might be a misreading becomes a fault."""
    block = found.block
    if not found.table:
        is_table = block.grid.delimiter or any(heading.is_item for heading in block.headings)
        if is_table and not block.rows and block.grid.delimiter:
            found.warn(
                say("The file has a header, and no rows."), say("Export it again if it is needed.")
            )
        if is_table and block.rows and found.chosen.table is None and not found.remarks:
            what = say(
                "The table in row {row} is not recognised, and is not read.",
                row=str(block.header.last_row + 1),
            )
            found.warn(what, say("If it is needed, give it the name and headers of the template."))
        return
    if (
        {DEMAND, HISTORY} <= set(map(table_named, block.header.groups))
        and ONE_PERIOD in names_in(found.fields)
        and not found.chosen.fields
    ):
        found.error(
            say(
                "One table has both {history} and {demand}.",
                history=say(HISTORY),
                demand=say(DEMAND),
            ),
            say("Put each on its own sheet."),
        )
    for index in found.fields:
        if block.column_keys[index] not in found.chosen.fields:
            _remark_on_used(found, index)
    for index in found.unused:
        _remark_on_twins(found, index)
    _name_the_unused(found)
    _remark_on_rows(found)
    if _SCALED_TITLE.search(block.title):
        what = say(
            "The title says {block}, but the figures are read as they stand.",
            block=quoted(block.title),
        )
        found.warn(what, say("Give them in full."))


def _remark_on_used(found: Found, index: int) -> None:
    heading, field = found.block.headings[index], found.fields[index]
    header, cell = quoted(heading.text), found.block.header_cell(index)
    column = column_of(found.table or "", field.name)
    if field.is_guess and heading.text:
        found.warn(
            say("{header} is read as {field}.", header=header, field=field.label),
            say("Rename it if it is not."),
            cell,
        )
    if is_taken_per_period(heading, column):
        what = say("{header} is read as per planning period.", header=header)
        found.warn(what, say("Convert it if the periods have another length."), cell)
    if field.name in ("Expires", "Arrives") and heading.unit in RATES:
        what = say("{header} is read as the number of a period, or a date.", header=header)
        found.warn(
            what,
            say("Convert it if the periods are not {unit}.", unit=say(heading.unit or "")),
            cell,
        )
    if not column.kind.is_numeric:
        return
    if heading.per_count and field.name == "Price":
        return
    if heading.is_scaled:
        what = say("{header} is not in {unit}.", header=header, unit=say(column.unit))
        found.error(
            what, say("Give the figures in full, for one unit, and rename the column."), cell
        )
    elif heading.is_doubtful and not found.export:
        what = say(
            "{header} is read as {field} in {unit}.",
            header=header,
            field=say(field.name),
            unit=say(field.unit or column.unit),
        )
        found.warn(what, say("Convert the figures if they are in another unit."), cell)


def _remark_on_twins(found: Found, index: int) -> None:
    block = found.block
    heading, keys = block.headings[index], block.column_keys
    for other, field in found.fields.items():
        is_twin = heading.text and name_key(block.headings[other].text) == name_key(heading.text)
        if is_twin and keys[other] not in found.chosen.fields and field.name != "Name":
            pairs = zip(block.columns[index], block.columns[other], strict=True)
            if any(cell not in (None, used) for cell, used in pairs):
                what = say(
                    "There are two columns {text}, and they differ.", text=quoted(heading.text)
                )
                remedy = say(
                    "Remove or rename one: this, or {header_cell}.",
                    header_cell=block.header_cell(other),
                )
                found.error(what, remedy, block.header_cell(index))


def _name_the_unused(found: Found) -> None:
    """The account names them all. Those that may matter are named in a warning as well."""
    block, asked = found.block, {index for index, _ in found.questions.values()}
    left = [
        index
        for index in found.unused
        if index not in asked and block.headings[index].key not in UNUSED_KEYS
    ]
    for what, holds in (
        (say("Not used, though it holds numbers: column {names}."), _holds_numbers),
        (say("Not used, though it holds dates: column {names}."), _holds_needed_dates),
        (say("Not used, though it differs from row to row: column {names}."), _varies),
    ):
        if doubtful := [index for index in left if holds(found, index)]:
            left = [index for index in left if index not in doubtful]
            names = [quoted(block.headings[i].text or column_letter(i)) for i in doubtful]
            remedy = say("If the plan needs it, head it as in the template.")
            found.warn(say(what, names=some_of(names, 40)), remedy, block.header_cell(doubtful[0]))


def _remark_on_rows(found: Found) -> None:
    block, grid = found.block, found.block.grid
    if not block.rows and not grid.is_own and (grid.delimiter or found.table in _EXPORTED):
        what = say("It has the header of {table}, and no rows.", table=say(found.table or ""))
        found.warn(what, say("If it should have some, export it again."))
    ranges = () if grid.is_turned else grid.hidden_rows
    numbers = {grid.row_number(row) for row in block.rows} if ranges else set()
    last = max(numbers, default=0)
    hidden = [row + 1 for own in ranges for row in own[:last] if row + 1 in numbers]
    if hidden:
        what = say(
            "Rows that are hidden or filtered out are read like the others: {count} here (row "
            "{rows}).",
            count=len(hidden),
            rows=some_of(list(map(str, hidden))),
        )
        found.warn(what, say("Delete any that should not count."))


def _varies(found: Found, index: int) -> bool:
    heading = found.block.headings[index]
    is_name = heading.key in NAME_KEYS or heading.is_item or found.table == SETTINGS
    return not is_name and len(set(found.block.columns[index])) > 1


def _holds_numbers(found: Found, index: int) -> bool:
    block = found.block
    if found.table == SETTINGS:
        rows = zip(found.cells("Setting"), found.cells("Value"), block.columns[index], strict=False)
        is_beside = not block.headings[index].text
        return is_beside and any(
            value is None and match_setting(as_text(label)) and parse_number(as_text(cell))
            for label, value, cell in rows
        )
    if found.export or ("Item" in names_in(found.fields) and block.headings[index].is_item):
        return False
    texts = sample_of(block.columns[index])
    return sum(parse_number(text) is not None for text in texts) > len(texts) / 3


def _holds_needed_dates(found: Found, index: int) -> bool:
    """Only while the table has no column that is surely its date."""
    if found.table == OPEN_ORDERS:
        is_needed = not is_due(found)
    else:
        is_needed = found.table in (INPUT, STOCK) and "Expires" not in names_in(found.fields)
    texts = sample_of(found.block.columns[index]) if is_needed and not found.export else []
    dates = (parse_moment(text) for text in texts if parse_number(text) is None)
    whens = [moment.day_first or moment.month_first for moment in dates if moment]
    return sum(isinstance(when, Span) for when in whens) > len(texts) / 3
