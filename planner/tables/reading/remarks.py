"""Faults for the columns that were guessed, left out, or may be in another unit."""

import re

from planner.tables.dates import Span, parse_moment
from planner.tables.faults import quoted, some_of
from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import ARRIVAL_KEYS, STORE_KEYS, UNIT_KEYS, UNUSED_KEYS
from planner.tables.reading.fields import (
    ONE_PERIOD,
    column_of,
    is_taken_per_period,
    names_in,
    sample_of,
)
from planner.tables.reading.found import Found
from planner.tables.reading.recognition import table_named
from planner.tables.schema import DEMAND, HISTORY, INPUT, OPEN_ORDERS, SETTINGS, STOCK
from planner.tables.text import as_text, column_letter, name_key, words
from planner.tables.units import RATES, UNIT_WORDS, Unit
from planner.tables.vocabulary import match_setting

_SCALED_TITLE = re.compile(r"(?i)\b(in|en) (thousands|millions|miles|milliers)\b|['’(]000s?\b")


def remark_on_columns(found: Found) -> None:
    """The command line shows no account, so whatever might be a misreading becomes a fault."""
    block = found.block
    if not found.table:
        is_table = block.grid.delimiter or any(heading.is_item for heading in block.headings)
        if is_table and block.rows and found.chosen.table is None and not found.remarks:
            what = (
                f"The table in row {block.header.last_row + 1} is not recognised, and is not read."
            )
            found.warn(what, "If it is needed, give it the name and headers of the template.")
        return
    if (
        {DEMAND, HISTORY} <= set(map(table_named, block.header.groups))
        and ONE_PERIOD in names_in(found.fields)
        and not found.chosen.fields
    ):
        found.error(f"One table has both {HISTORY} and {DEMAND}.", "Put each on its own sheet.")
    for index in found.fields:
        if block.column_keys[index] not in found.chosen.fields:
            _remark_on_used(found, index)
    unused = [
        index
        for index in block.columns
        if index not in found.fields and block.column_keys[index] not in found.chosen.fields
    ]
    for index in unused:
        _remark_on_twins(found, index)
        _remark_on_stores(found, index)
        _remark_on_unit_of_issue(found, index)
    unknown = [i for i in unused if block.headings[i].key not in UNUSED_KEYS and not found.export]
    for kind, holds in (("numbers", _holds_numbers), ("dates", _holds_needed_dates)):
        if doubtful := [index for index in unknown if holds(found, index)]:
            names = [quoted(block.headings[i].text or column_letter(i)) for i in doubtful]
            what = f"Not used, though it holds {kind}: column {some_of(names)}."
            remedy = "If the plan needs it, head it as in the template."
            found.warn(what, remedy, block.header_cell(doubtful[0]))
    if _SCALED_TITLE.search(block.title):
        what = f"The title says {quoted(block.title)}, but the figures are read as they stand."
        found.warn(what, "Give them in full.")


def _remark_on_used(found: Found, index: int) -> None:
    heading, field = found.block.headings[index], found.fields[index]
    header, cell = quoted(heading.text), found.block.header_cell(index)
    column = column_of(found.table or "", field.name)
    if field.is_guess and heading.text:
        found.warn(f"{header} is read as {field}.", "Rename it if it is not.", cell)
    if is_taken_per_period(heading, column):
        what = f"{header} is read as per planning period."
        found.warn(what, "Convert it if the periods have another length.", cell)
    if field.name in ("Expires", "Arrives") and heading.unit in RATES:
        what = f"{header} is read as the number of a period, or a date."
        found.warn(what, f"Convert it if the periods are not {heading.unit}.", cell)
    if not column.kind.is_numeric:
        return
    if heading.is_scaled:
        what = f"{header} is not in {column.unit}."
        found.error(what, "Give the figures in full, for one unit, and rename the column.", cell)
    elif heading.is_doubtful and not found.export:
        what = f"{header} is read as {field.name} in {field.unit or column.unit}."
        found.warn(what, "Convert the figures if they are in another unit.", cell)


def _remark_on_twins(found: Found, index: int) -> None:
    block = found.block
    heading, keys = block.headings[index], block.column_keys
    for other, field in found.fields.items():
        is_twin = heading.text and name_key(block.headings[other].text) == name_key(heading.text)
        if is_twin and keys[other] not in found.chosen.fields and field.name != "Name":
            pairs = zip(block.columns[index], block.columns[other], strict=True)
            if any(cell not in (None, used) for cell, used in pairs):
                what = f"There are two columns {quoted(heading.text)}, and they differ."
                remedy = f"Remove or rename one: this, or {block.header_cell(other)}."
                found.error(what, remedy, block.header_cell(index))


def _remark_on_stores(found: Found, index: int) -> None:
    key = found.block.headings[index].key
    is_store = key in STORE_KEYS or (key == "location" and found.export and found.export.exactly)
    if found.table == STOCK and is_store:
        stores = list(map(as_text, dict.fromkeys(filter(None, found.block.columns[index]))))
        if len(stores) > 1:
            what = f"The stock of {some_of(stores)} counts as one store's."
            found.warn(what, "Remove the rows of other stores.", found.block.header_cell(index))


def _remark_on_unit_of_issue(found: Found, index: int) -> None:
    """Beside a pack size, "Box" in a column of units may mean that the row counts boxes."""
    heading, fields = found.block.headings[index], found.fields.values()
    says_packs = any(field.unit is Unit.PACKS or field.name == "Pack price" for field in fields)
    if heading.key not in UNIT_KEYS or says_packs or found.export:
        return
    for unit, size in zip(found.block.columns[index], found.cells("Pack size"), strict=False):
        if as_text(size) not in ("", "1") and Unit.PACKS in map(
            UNIT_WORDS.get, words(as_text(unit))
        ):
            what = (
                f"{quoted(heading.text)} says {quoted(as_text(unit))}, but quantities and prices "
                "are read as those of single units."
            )
            remedy = 'If they are for packs, add "(packs)" or "(per pack)" to their headers.'
            found.warn(what, remedy, found.block.header_cell(index))
            return


def _holds_numbers(found: Found, index: int) -> bool:
    block = found.block
    if found.table == SETTINGS:
        rows = zip(found.cells("Setting"), found.cells("Value"), block.columns[index], strict=False)
        is_beside = not block.headings[index].text
        return is_beside and any(
            value is None and match_setting(as_text(label)) and parse_number(as_text(cell))
            for label, value, cell in rows
        )
    if "Item" in names_in(found.fields) and block.headings[index].is_item:
        return False
    texts = sample_of(block.columns[index])
    return sum(parse_number(text) is not None for text in texts) > len(texts) / 3


def _holds_needed_dates(found: Found, index: int) -> bool:
    """Only while the table has no column that is surely its date."""
    if found.table == OPEN_ORDERS:
        is_needed = found.key_of(OPEN_ORDERS, "Arrives") not in ARRIVAL_KEYS
    else:
        is_needed = found.table in (INPUT, STOCK) and "Expires" not in names_in(found.fields)
    texts = sample_of(found.block.columns[index]) if is_needed else []
    dates = (parse_moment(text) for text in texts if parse_number(text) is None)
    whens = [moment.day_first or moment.month_first for moment in dates if moment]
    return sum(isinstance(when, Span) for when in whens) > len(texts) / 3
