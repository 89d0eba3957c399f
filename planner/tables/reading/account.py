"""The account of how a block was read, for the planner to check and correct."""

from collections.abc import Collection

from planner.tables.reading.by_content import sample_of
from planner.tables.reading.conventions import Decision
from planner.tables.reading.extraction import Extract
from planner.tables.reading.fields import (
    Field,
    field_options,
    missing_fields,
)
from planner.tables.reading.found import Found
from planner.tables.reading.grid import Grid
from planner.tables.reading.roles import roles_of
from planner.tables.reading.understanding import ColumnReading, Fate, SheetReading
from planner.tables.schema import INPUT
from planner.tables.text import column_letter
from planner.words import joined, say

_EXAMPLES = 3


def account_of(found: Found, extract: Extract) -> SheetReading:
    block, table = found.block, found.table
    options = field_options(table, with_items=found.with_items) if table else {}
    asked = {index for index, question in found.questions.values() if not question.answer}
    answered = {index for index, _ in found.questions.values()}
    columns = []
    for index, cells in block.columns.items():
        field, decision = found.fields.get(index), extract.decisions.get(index, Decision())
        role = found.roles.get(index)
        how = (
            extract.periods.get(index) and say("period {number}", number=extract.periods[index]),
            decision.format and say(decision.format),
        )
        columns.append(
            ColumnReading(
                key=block.column_keys[index],
                letter=_letter(block.grid, index),
                header=block.headings[index].text,
                examples=tuple(dict.fromkeys(sample_of(cells)))[:_EXAMPLES],
                field=_label(field, options) or (role and str(role)),
                fate=Fate.ASKED
                if index in asked
                else Fate.USED
                if field or index == extract.site_column
                else Fate.APPLIED
                if role or index in answered
                else Fate.UNUSED,
                how=joined(", ", filter(None, how)),
                format=decision.format,
                formats=decision.formats,
            )
        )
    notes = (
        *(
            [say("Recognised as an export: {export}.", export=found.export.name)]
            if found.export
            else ()
        ),
        *([say("It also gives {input}.", input=say(INPUT))] if found.with_items else ()),
        *block.grid.notes,
        *found.notes,
        *(fault.what if fault.question else fault.message for fault in found.remarks),
    )
    return SheetReading(
        key=block.key,
        name=block.grid.label,
        header_row=block.grid.row_number(block.header.last_row),
        rows=extract.rows if table else len(block.rows),
        table=table,
        columns=tuple(columns),
        missing=missing_fields(table, found.fields) if table and block.rows else (),
        notes=notes,
        fields=(*options, *map(str, roles_of(table or ""))),
        questions=tuple(question for _, question in found.questions.values()),
    )


def _label(field: Field | None, options: Collection[str]) -> str | None:
    return (str(field) if str(field) in options else field.name) if field else None


def _letter(grid: Grid, index: int) -> str:
    if grid.melt is None:
        return say("row {row}", row=str(index + 1)) if grid.is_turned else column_letter(index)
    beside = grid.melt.beside
    if index < len(beside):
        return column_letter(beside[index])
    return say("headers") if index == len(beside) else say("figures")
