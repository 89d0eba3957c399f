"""The account of how a block was read, for the planner to check and correct."""

from planner.tables.reading.conventions import Decision
from planner.tables.reading.extraction import Extract
from planner.tables.reading.fields import (
    field_options,
    missing_fields,
    sample_of,
)
from planner.tables.reading.found import Found
from planner.tables.reading.understanding import ColumnReading, SheetReading
from planner.tables.schema import INPUT
from planner.tables.text import column_letter

_EXAMPLES = 3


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
                letter=f"row {index + 1}" if block.grid.is_turned else column_letter(index),
                header=block.headings[index].text,
                examples=tuple(dict.fromkeys(sample_of(cells)))[:_EXAMPLES],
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
        name=block.grid.label,
        header_row=block.header.last_row + 1,
        rows=extract.rows if table else len(block.rows),
        table=table,
        columns=tuple(columns),
        missing=missing_fields(table, found.fields) if table and block.rows else (),
        notes=notes,
        fields=tuple(options),
    )
