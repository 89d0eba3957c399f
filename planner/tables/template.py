"""A workbook to fill in, with an explanation on each header, drop-downs and an example."""

from textwrap import wrap
from typing import TYPE_CHECKING

from planner import words
from planner.tables.schema import (
    ANSWERS,
    COUNTS_AS,
    DAYS_OUT,
    DECISIONS,
    DEMAND,
    EQUIVALENT_GROUP,
    EQUIVALENT_TO,
    FALL_IN_USE,
    INPUT,
    INSTRUCTIONS,
    LAST_PLAN,
    MAXIMUM_MONTHS,
    MONTHLY_USE,
    ORDER_BOOK,
    PAST_STOCK,
    RARE_TERMS,
    RECEIPTS,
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
from planner.tables.text import Cell
from planner.tables.writing import HEADER, write_sheet
from planner.words import phrase, say

if TYPE_CHECKING:
    from xlsxwriter.worksheet import Worksheet

    from planner.tables.memory_workbook import MemoryWorkbook

# VED's columns are in Input data, and the others come from exports or from the monthly cycle.
_NOT_TYPED = (VED, DAYS_OUT, PAST_STOCK, ANSWERS, ORDER_BOOK, RECEIPTS, LAST_PLAN, DECISIONS)
_PREPARED_ROWS = 5_000
_INSTRUCTION_WIDTHS = (28, 70, 28, 40, 28)
_POINTS_A_LINE = 15
_EXAMPLE_DEMAND = (800, 820, 900, 950, 1000, 1100, 1100, 1000, 950, 900, 850, 800)
_STEPS = (
    phrase(
        "Fill in Input data and Demand, typing over the example row. The other sheets are optional."
    ),
    phrase(
        "Head the periods 1, 2, 3 or with months such as 2027-01, and add or remove as many as "
        "needed."
    ),
    phrase("A blank cell takes the default. Point at a header to see what it means."),
)


def template_workbook() -> bytes:
    from planner.tables.memory_workbook import MemoryWorkbook

    workbook = MemoryWorkbook()
    _write_instructions(workbook)
    for name, content in empty_tables().contents.items():
        if name not in _NOT_TYPED:
            content = content.appending(_examples(content))
            sheet = write_sheet(workbook, content, list(content.columns), as_text=("Item", "Lot"))
            _explain(sheet, content)
    return workbook.saved()


def explanation(column: Column) -> str:
    parts = (
        say(column.help),
        column.unit and say("Unit: {unit}.", unit=say(column.unit)),
        say("Required.")
        if column.required
        else column.default and say("If blank: {default}.", default=say(column.default)),
        column.example and say("Example: {example}", example=say(column.example)),
    )
    return "\n".join(filter(None, parts))


def _examples(content: Content) -> list[Record]:
    """Only one item and its demand: an example limit left in by mistake would bind the plan."""

    def example(column: Column) -> Cell:
        return float(column.example) if column.kind.is_numeric else column.example

    if content.name == INPUT:
        advice = (SAFETY_MONTHS, MAXIMUM_MONTHS, MONTHLY_USE, FALL_IN_USE)
        skipped = (
            "Pack price",
            "Storage zone",
            "Expires",
            EQUIVALENT_GROUP,
            EQUIVALENT_TO,
            COUNTS_AS,
            *advice,
            *RARE_TERMS,
        )
        return [{c.name: example(c) for c in SCHEMA[INPUT].columns if c.name not in skipped}]
    if content.name == DEMAND:
        figures = dict(zip(content.periods, map(float, _EXAMPLE_DEMAND), strict=True))
        return [{"Item": SCHEMA[DEMAND].column("Item").example, **figures}]
    return []


def _write_instructions(workbook: "MemoryWorkbook") -> None:
    sheet, row = workbook.add_worksheet(say(INSTRUCTIONS)), len(_STEPS)
    sheet.write_column(0, 0, list(map(say, _STEPS)))
    for index, width in enumerate(_INSTRUCTION_WIDTHS):
        sheet.set_column(index, index, width)
    headers = (say("Name"), say("Meaning"), say("Unit"), say("If blank"), say("Example"))
    described = {name: table.columns for name, table in SCHEMA.items() if name not in _NOT_TYPED}
    for name, columns in (described | {SETTINGS: tuple(SETTING_FIELDS.values())}).items():
        title = words.labelled(say(SHEET_NAMES[name]), say(SCHEMA[name].help))
        sheet.write_string(row + 1, 0, title, workbook.format(bold=True))
        sheet.write_row(row + 2, 0, headers, workbook.format(**HEADER))
        row += 3
        for column in columns:
            default = phrase("required") if column.required else column.default
            texts = list(map(say, (column.name, column.help, column.unit, default, column.example)))
            sheet.write_row(row, 0, texts, workbook.format(text_wrap=True, valign="top"))
            sheet.set_row(
                row, _POINTS_A_LINE * max(map(len, map(wrap, texts, _INSTRUCTION_WIDTHS)))
            )
            row += 1


def _explain(sheet: "Worksheet", content: Content) -> None:
    for index, name in enumerate(content.columns):
        column = SCHEMA[content.name].column(name)
        _comment(sheet, 0, index, column)
        if column.kind is Kind.CHOICE:
            sheet.data_validation(1, index, _PREPARED_ROWS - 1, index, _drop_down(column))
    if content.name == SETTINGS:
        sheet.set_column(1, 1, 30)
        for row, column in enumerate(SETTING_FIELDS.values(), 1):
            _comment(sheet, row, 0, column)
            if column.kind is Kind.CHOICE:
                sheet.data_validation(row, 1, row, 1, _drop_down(column))


def _comment(sheet: "Worksheet", row: int, index: int, column: Column) -> None:
    box = {"author": "Supply Planner", "height": 150, "width": 340}
    sheet.write_comment(row, index, explanation(column), box)


def _drop_down(column: Column) -> dict[str, object]:
    """It only offers: the reader knows other spellings too."""
    return {"validate": "list", "source": list(map(say, column.options)), "show_error": False}
