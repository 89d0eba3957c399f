"""A workbook to fill in, with an explanation on each header, drop-downs and an example."""

from textwrap import wrap
from typing import TYPE_CHECKING

from planner.tables.schema import (
    ANSWERS,
    DAYS_OUT,
    DEMAND,
    FALL_IN_USE,
    INPUT,
    INSTRUCTIONS,
    MAXIMUM_MONTHS,
    MONTHLY_USE,
    PAST_STOCK,
    SAFETY_MONTHS,
    SCHEMA,
    SETTING_FIELDS,
    SETTINGS,
    SHEET_NAMES,
    VED,
    Column,
    Kind,
)
from planner.tables.tables import Content, Record, empty_tables
from planner.tables.text import Cell, column_letter
from planner.tables.writing import header_cells, workbook_bytes, write_sheet

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

# VED's columns are in Input data, and the others come from a stock system's exports.
_NOT_TYPED = (VED, DAYS_OUT, PAST_STOCK, ANSWERS)
_PREPARED_ROWS = 5_000
_INSTRUCTION_WIDTHS = (28, 70, 28, 40, 28)
_POINTS_A_LINE = 15
_EXAMPLE_DEMAND = (800, 820, 900, 950, 1000, 1100, 1100, 1000, 950, 900, 850, 800)
_STEPS = (
    f"Fill in {INPUT} and {DEMAND}, typing over the example row. The other sheets are optional.",
    "Head the periods 1, 2, 3 or with months such as 2027-01, and add or remove as many as needed.",
    "A blank cell takes the default. Point at a header to see what it means.",
)


def template_workbook() -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    _write_instructions(workbook)
    for name, content in empty_tables().contents.items():
        if name not in _NOT_TYPED:
            content = content.appending(_examples(content))
            sheet = write_sheet(workbook, content, list(content.columns))
            _explain(sheet, content)
    return workbook_bytes(workbook)


def explanation(column: Column) -> str:
    parts = (
        column.help,
        column.unit and f"Unit: {column.unit}.",
        "Required." if column.required else column.default and f"If blank: {column.default}.",
        column.example and f"Example: {column.example}",
    )
    return "\n".join(filter(None, parts))


def _examples(content: Content) -> list[Record]:
    """Only one item and its demand: an example limit left in by mistake would bind the plan."""

    def example(column: Column) -> Cell:
        return float(column.example) if column.kind.is_numeric else column.example

    if content.name == INPUT:
        advice = (SAFETY_MONTHS, MAXIMUM_MONTHS, MONTHLY_USE, FALL_IN_USE)
        skipped = ("Pack price", "Storage zone", "Expires", *advice)
        return [{c.name: example(c) for c in SCHEMA[INPUT].columns if c.name not in skipped}]
    if content.name == DEMAND:
        figures = dict(zip(content.periods, map(float, _EXAMPLE_DEMAND), strict=True))
        return [{"Item": SCHEMA[DEMAND].column("Item").example, **figures}]
    return []


def _write_instructions(workbook: "Workbook") -> None:
    from openpyxl.styles import Alignment, Font

    sheet = workbook.worksheets[0]
    sheet.title = INSTRUCTIONS
    for step in _STEPS:
        sheet.append([step])
    described = {name: table.columns for name, table in SCHEMA.items() if name not in _NOT_TYPED}
    for name, columns in (described | {SETTINGS: tuple(SETTING_FIELDS.values())}).items():
        sheet.append([])
        sheet.append([f"{SHEET_NAMES[name]}: {SCHEMA[name].help}"])
        sheet.cell(sheet.max_row, 1).font = Font("Calibri", 11, bold=True)
        sheet.append(header_cells(sheet, ("Name", "Meaning", "Unit", "If blank", "Example")))
        for column in columns:
            default = "required" if column.required else column.default
            sheet.append([column.name, column.help, column.unit, default, column.example])
            texts = zip(sheet[sheet.max_row], _INSTRUCTION_WIDTHS, strict=True)
            lines = max(len(wrap(str(cell.value), width)) for cell, width in texts)
            sheet.row_dimensions[sheet.max_row].height = _POINTS_A_LINE * lines
            for cell in sheet[sheet.max_row]:
                cell.alignment = Alignment(wrap_text=True, vertical="top")
    for letter, width in zip("ABCDE", _INSTRUCTION_WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width


def _explain(sheet: "Worksheet", content: Content) -> None:
    sheet.auto_filter.ref = None
    for index, name in enumerate(content.columns):
        column, letter = SCHEMA[content.name].column(name), column_letter(index)
        _comment(sheet, f"{letter}1", column)
        if column.name in ("Item", "Lot"):
            # As text, the code 00123 keeps its zeros.
            sheet.column_dimensions[letter].number_format = "@"
            for (cell,) in sheet.iter_rows(min_row=2, min_col=index + 1, max_col=index + 1):
                cell.number_format = "@"
        if column.kind is Kind.CHOICE:
            _drop_down(sheet, f"{letter}2:{letter}{_PREPARED_ROWS}", column)
    if content.name == SETTINGS:
        sheet.column_dimensions["B"].width = 30
        for row, column in enumerate(SETTING_FIELDS.values(), 2):
            _comment(sheet, f"A{row}", column)
            if column.kind is Kind.CHOICE:
                _drop_down(sheet, f"B{row}", column)


def _comment(sheet: "Worksheet", cell: str, column: Column) -> None:
    from openpyxl.comments import Comment

    sheet[cell].comment = Comment(explanation(column), "Supply Planner", height=150, width=340)


def _drop_down(sheet: "Worksheet", cells: str, column: Column) -> None:
    from openpyxl.worksheet.datavalidation import DataValidation

    options = ",".join(column.options)
    validation = DataValidation(type="list", formula1=f'"{options}"', allow_blank=True)
    validation.add(cells)
    sheet.add_data_validation(validation)
