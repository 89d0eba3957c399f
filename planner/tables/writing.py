"""Tables as sheets of a workbook, which read back as the same tables."""

from collections.abc import Sequence
from copy import copy
from io import BytesIO
from typing import TYPE_CHECKING

from planner.tables.dates import Span
from planner.tables.options import columns_for_reading
from planner.tables.schema import (
    DEMAND,
    FORMAT,
    INPUT,
    INPUTS_MARK,
    SCHEMA,
    SHEET_NAMES,
    SITE,
    Column,
    Kind,
)
from planner.tables.tables import Content, Tables
from planner.tables.text import Cell
from planner.tables.timeline import header_period
from planner.words import phrase, say

if TYPE_CHECKING:
    from openpyxl import Workbook

    from planner.tables.memory_workbook import MemoryWorkbook, RowSheet

HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F4E79"}
_ABOUT = (
    phrase("The sheets after this one are Supply Planner's inputs."),
    phrase("Change them and upload this workbook to plan again."),
    phrase("While this sheet is here, only sheets with these names are read:"),
)


def write_inputs(workbook: "MemoryWorkbook", tables: Tables) -> None:
    """Add the input sheets, and the sheet that tells the reader to skip all others.

    No sheet in the workbook may have one of RESERVED_SHEET_NAMES.
    """
    about = workbook.add_worksheet(say(INPUTS_MARK))
    about.set_column(0, 0, 110)
    lines = [*map(say, _ABOUT), ", ".join(map(say, SHEET_NAMES.values())) + "."]
    about.write_column(0, 0, lines)
    # The sheet's only number, so that it is found in any language. Format 1 has none.
    about.write_row(len(lines), 0, [say("Format"), FORMAT])
    for name, content in tables.contents.items():
        if len(content) or name in (INPUT, DEMAND):
            names = _columns_in_use(content)
            write_sheet(workbook, content, names).autofilter(0, 0, len(content), len(names) - 1)


def tables_workbook(tables: Tables) -> bytes:
    from planner.tables.memory_workbook import MemoryWorkbook

    workbook = MemoryWorkbook()
    write_inputs(workbook, tables)
    return workbook.saved()


def write_tables(workbook: "Workbook", tables: Tables) -> None:
    """`write_inputs` for a program's own openpyxl workbook, which may be write-only."""
    from openpyxl import load_workbook
    from openpyxl.cell import WriteOnlyCell

    for source in load_workbook(BytesIO(tables_workbook(tables))):
        sheet = workbook.create_sheet(source.title)
        sheet.freeze_panes, sheet.auto_filter = source.freeze_panes, source.auto_filter
        for letter, column in source.column_dimensions.items():
            own = sheet.column_dimensions[letter]
            own.width, own.min, own.max = column.width, column.min, column.max
        for row in source.iter_rows():
            cells = [WriteOnlyCell(sheet, cell.value) for cell in row]  # type: ignore[arg-type]
            for written, cell in zip(cells, row, strict=True):
                for part in ("data_type", "number_format", "font", "fill", "alignment"):
                    setattr(written, part, copy(getattr(cell, part)))
            sheet.append(cells)


def write_sheet(
    workbook: "MemoryWorkbook", content: Content, names: Sequence[str], as_text: Sequence[str] = ()
) -> "RowSheet":
    """What is typed into the columns `as_text` stays text, so the code 00123 keeps its zeros."""
    sheet = workbook.add_sheet(say(SHEET_NAMES[content.name]))
    written = columns_for_reading(content)
    columns = [SCHEMA[content.name].column(name) for name in names]
    for index, name in enumerate(names):
        texts = (cell for cell in written[name][:200] if isinstance(cell, str))
        width = min(50, max(len(say(name)) + 6, 14, *(len(text) + 2 for text in texts)))
        typed = workbook.format(num_format="@") if name in as_text else None
        sheet.set_column(index, index, width, typed)
    sheet.freeze_panes(1, 1)
    plain, left = workbook.style(), workbook.style(**HEADER)
    right = workbook.style(**HEADER, align="right", indent=2)  # clear of the filter button
    are_figures = [each.kind.is_numeric or each.kind is Kind.PERIOD for each in columns]
    sheet.append(list(map(say, names)), [right if is_figure else left for is_figure in are_figures])
    usual = [workbook.style(num_format="@") if name in as_text else plain for name in names]
    special = [
        (index, column)
        for index, column in enumerate(columns)
        if column.kind is Kind.PERIOD or column.name in ("Value", "Amount")
    ]
    for cells in zip(*(written[name] for name in names), strict=True):
        values, styles = list[object](cells), usual.copy()
        for index, column in special:
            values[index], number_format = _written(cells[index], column)
            styles[index] = workbook.style(num_format=number_format)
        sheet.append(values, styles)
    return sheet


def _columns_in_use(content: Content) -> list[str]:
    always = {"Value", *content.periods}
    names = [
        name
        for name, cells in content.columns.items()
        if name in always
        or SCHEMA[content.name].column(name).required
        or cells.count(None) < len(cells)
    ]
    return [names[0], *sorted(names[1:], key=lambda name: name != SITE)]


def _written(cell: Cell, column: Column) -> tuple[object, str]:
    """The value and its number format."""
    if isinstance(cell, float) and column.name in ("Value", "Amount"):
        return cell, "#,##0" if cell.is_integer() else "#,##0.00##"
    if isinstance(cell, str) and column.kind is Kind.PERIOD:
        when = header_period(cell)
        if isinstance(when, Span) and not when.months:
            return when.first, "yyyy-mm-dd"
    return cell, "General"
