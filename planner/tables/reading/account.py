"""The account of how a block was read, and warnings about columns that were guessed or left out."""

from planner.tables.faults import quoted, some_of
from planner.tables.numbers import parse_number
from planner.tables.reading.aliases import ALIASES, STORE_KEYS, UNUSED_KEYS
from planner.tables.reading.conventions import Decision
from planner.tables.reading.extraction import Extract
from planner.tables.reading.fields import (
    ONE_PERIOD,
    column_of,
    field_options,
    is_rate,
    missing_fields,
    names_in,
)
from planner.tables.reading.found import Found
from planner.tables.reading.recognition import table_named
from planner.tables.reading.understanding import ColumnReading, SheetReading
from planner.tables.schema import DEMAND, HISTORY, INPUT, SETTINGS, STOCK
from planner.tables.text import Cell, as_text, column_letter

_EXAMPLES = 3
_SAMPLE = 50


def account_of(found: Found, extract: Extract) -> SheetReading:
    block, table = found.block, found.table
    options = field_options(table, with_items=found.with_items) if table else {}
    columns = []
    for index, cells in block.columns.items():
        field, decision = found.fields.get(index), extract.decisions.get(index, Decision())
        how = (extract.periods.get(index) and f"period {extract.periods[index]}", decision.format)
        columns.append(
            ColumnReading(
                key=block.column_keys[index],
                letter=column_letter(index),
                header=block.headings[index].text,
                examples=tuple(dict.fromkeys(_texts(cells)))[:_EXAMPLES],
                field=(str(field) if str(field) in options else field.name) if field else None,
                how=", ".join(filter(None, how)),
                format=decision.format,
                formats=decision.formats,
            )
        )
    notes = (
        *([f"Recognised as an export: {found.export.name}."] if found.export else ()),
        *([f"It also gives {INPUT}."] if found.with_items else ()),
        *block.grid.notes,
        *found.notes,
        *(fault.message for fault in found.remarks),
    )
    return SheetReading(
        key=block.key,
        name=block.grid.name,
        header_row=block.header.last_row + 1,
        rows=extract.rows if table else len(block.rows),
        table=table,
        columns=tuple(columns),
        missing=missing_fields(table, found.fields) if table else (),
        notes=notes,
        fields=tuple(options),
    )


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
        _remark_on_unused(found, index)
    doubtful = [index for index in unused if _may_matter(found, index)]
    if doubtful and not found.export and found.table != SETTINGS:
        names = [quoted(block.headings[i].text or column_letter(i)) for i in doubtful]
        what = f"Not used, though it holds numbers: column {some_of(names)}."
        remedy = "If the plan needs it, head it as in the template."
        found.warn(what, remedy, _header_cell(found, doubtful[0]))


def _remark_on_used(found: Found, index: int) -> None:
    heading, field, cell = (
        found.block.headings[index],
        found.fields[index],
        _header_cell(found, index),
    )
    column = column_of(found.table or "", field.name)
    if field.is_guess and heading.text:
        found.warn(f"{quoted(heading.text)} is read as {field}.", "Rename it if it is not.", cell)
    if is_rate(heading, column):
        what = f"{quoted(heading.text)} is read as per planning period."
        found.warn(what, "Convert it if the periods have another length.", cell)
    if heading.is_scaled and column.kind.is_numeric and field.name not in ("Volume", "Capacity"):
        what = f"{quoted(heading.text)} is not in {column.unit}."
        found.error(what, "Give the figures in full, for one unit, and rename the column.", cell)


def _remark_on_unused(found: Found, index: int) -> None:
    block = found.block
    heading, cells = block.headings[index], block.columns[index]
    keys = block.column_keys
    for other, field in found.fields.items():
        is_twin = heading.text and keys[other].split("#")[0] == keys[index].split("#")[0]
        differs = (
            any(
                cell not in (None, used)
                for cell, used in zip(cells, block.columns[other], strict=True)
            )
            if is_twin
            else False
        )
        if differs and keys[other] not in found.chosen.fields and field.name != "Name":
            what = f"There are two columns {quoted(heading.text)}, and they differ."
            remedy = f"Remove or rename one: this, or {_header_cell(found, other)}."
            found.error(what, remedy, _header_cell(found, index))
    if found.table == INPUT and heading.key in ALIASES[STOCK]["Expires"] and any(cells):
        what = f"{quoted(heading.text)} is not used in {INPUT}."
        remedy = f"To plan with expiry dates, list the stock in a sheet named {STOCK}."
        found.warn(what, remedy, _header_cell(found, index))
    is_store = heading.key in STORE_KEYS or (
        found.export and heading.key == "location" and found.export.exactly
    )
    if found.table == STOCK and is_store and len(stores := dict.fromkeys(filter(None, cells))) > 1:
        what = (
            f"The stock of {some_of([as_text(store) for store in stores])} counts as one store's."
        )
        found.warn(what, "Remove the rows of other stores.", _header_cell(found, index))


def _may_matter(found: Found, index: int) -> bool:
    heading = found.block.headings[index]
    codes = ALIASES[INPUT]["Item"] if "Item" in names_in(found.fields) else {}
    if heading.key in UNUSED_KEYS or heading.key in codes:
        return False
    texts = _texts(found.block.columns[index])
    return sum(parse_number(text) is not None for text in texts) > len(texts) / 3


def _texts(cells: list[Cell]) -> list[str]:
    return [as_text(cell) for cell in cells[:_SAMPLE] if cell is not None]


def _header_cell(found: Found, index: int) -> str:
    return f"{column_letter(index)}{found.block.header.last_row + 1}"
