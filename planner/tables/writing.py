"""Tables as sheets of a workbook, which read back as the same tables."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING

from planner.tables.dates import Span
from planner.tables.schema import (
    DEMAND,
    FORMAT,
    INPUT,
    INPUTS_MARK,
    SCHEMA,
    SHEET_NAMES,
    Column,
    Kind,
)
from planner.tables.tables import Content, Tables
from planner.tables.text import Cell, as_text, column_letter
from planner.tables.timeline import header_period

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell import Cell as SheetCell
    from openpyxl.worksheet.worksheet import Worksheet

_ABOUT = (
    "The sheets after this one are Supply Planner's inputs.",
    "Change them and upload this workbook to plan again.",
    "While this sheet is here, only sheets with these names are read:",
    ", ".join(SHEET_NAMES.values()) + ".",
)


def write_tables(workbook: "Workbook", tables: Tables) -> None:
    """Add the input sheets, and the sheet that tells the reader to skip all others.

    The workbook may be write-only. No sheet in it may have one of RESERVED_SHEET_NAMES.
    """
    about = workbook.create_sheet(INPUTS_MARK)
    about.column_dimensions["A"].width = 110
    for line in _ABOUT:
        about.append([line])
    # The sheet's only number, so that it is found in any language. Format 1 has none.
    about.append(["Format", FORMAT])
    for name, content in tables.contents.items():
        if len(content) or name in (INPUT, DEMAND):
            write_sheet(workbook, content, _columns_in_use(content))


def tables_workbook(tables: Tables) -> bytes:
    from planner.tables.memory_workbook import StreamedWorkbook

    workbook = StreamedWorkbook()
    write_tables(workbook, tables)
    return workbook_bytes(workbook)


def workbook_bytes(workbook: "Workbook") -> bytes:
    from planner.tables.memory_workbook import saved

    return saved(workbook)


def write_sheet(workbook: "Workbook", content: Content, names: Sequence[str]) -> "Worksheet":
    from openpyxl.styles import Alignment

    sheet: Worksheet = workbook.create_sheet(SHEET_NAMES[content.name])
    columns = [SCHEMA[content.name].column(name) for name in names]
    for index, name in enumerate(names):
        texts = (cell for cell in content.columns[name][:200] if isinstance(cell, str))
        width = max(len(name) + 6, 14, *(len(text) + 2 for text in texts))
        sheet.column_dimensions[column_letter(index)].width = min(width, 50)
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{column_letter(len(names) - 1)}{len(content) + 1}"
    headers = header_cells(sheet, names)
    for header, column in zip(headers, columns, strict=True):
        if column.kind.is_numeric or column.kind is Kind.PERIOD:
            # Clear of the filter button.
            header.alignment = Alignment(horizontal="right", indent=2)
    sheet.append(headers)
    for row in zip(*(content.columns[name] for name in names), strict=True):
        sheet.append([_written(sheet, *pair) for pair in zip(row, columns, strict=True)])
    return sheet


def header_cells(sheet: "Worksheet", names: Iterable[str]) -> list["SheetCell"]:
    from openpyxl.styles import Font, PatternFill

    cells = [_text_cell(sheet, name) for name in names]
    for cell in cells:
        cell.font = Font("Calibri", 11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F4E79")
    return cells


def _columns_in_use(content: Content) -> list[str]:
    always = {"Value", *content.periods}
    return [
        name
        for name, cells in content.columns.items()
        if name in always
        or SCHEMA[content.name].column(name).required
        or cells.count(None) < len(cells)
    ]


def _written(sheet: "Worksheet", cell: Cell, column: Column) -> "Cell | date | SheetCell":
    if isinstance(cell, float) and column.name in ("Value", "Amount"):
        return _amount_cell(sheet, cell)
    if not isinstance(cell, str):
        return cell
    if column.kind is Kind.PERIOD:
        when = header_period(cell)
        if isinstance(when, Span) and not when.months:
            return when.first
    return _text_cell(sheet, cell) if cell[0] in "=#" else cell


def _amount_cell(sheet: "Worksheet", amount: float) -> "SheetCell":
    from openpyxl.cell import WriteOnlyCell

    written = WriteOnlyCell(sheet, amount)
    written.number_format = "#,##0" if amount.is_integer() else "#,##0.00##"
    return written


def _text_cell(sheet: "Worksheet", cell: Cell) -> "SheetCell":
    """Text stays text, even where it begins like a formula."""
    from openpyxl.cell import WriteOnlyCell

    written = WriteOnlyCell(sheet, as_text(cell))
    written.data_type = "s"
    return written
