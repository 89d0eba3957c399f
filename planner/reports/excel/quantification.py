"""The quantification as one sheet, to be handed to a funder as it is."""

from dataclasses import replace

from planner import words
from planner.reports.date_notices import today_of
from planner.reports.excel.page import DECIMAL, PLAIN, SECTION, TITLE, Look, Page
from planner.reports.excel.table import columns_of, write_body
from planner.reports.quantification import MONEY, Quantification, method, statement
from planner.reports.sheet import Sheet
from planner.tables import Tables
from planner.tables.memory_workbook import MemoryWorkbook
from planner.tables.schema import BUYER_NAME
from planner.tables.text import as_text
from planner.words import joined, phrase, say

QUANTIFICATION = phrase("Quantification")
_NARROWEST_FIGURE = 12


def quantification_workbook(request: Quantification, tables: Tables) -> bytes:
    workbook = MemoryWorkbook()
    write_quantification(workbook, say(QUANTIFICATION), request, tables)
    return workbook.saved()


def write_quantification(
    workbook: MemoryWorkbook, name: str, request: Quantification, tables: Tables
) -> None:
    """The totals stand above the items, with their amounts in the same columns."""
    problem = request.plan.problem
    columns = columns_of(Sheet(name, request.items), problem.calendar)
    widest = len(f"{request.amounts[0]:,.2f}") + 3
    widths = [
        max(widest, _NARROWEST_FIGURE)
        if each.name in MONEY
        else each.width
        if each.look.format == PLAIN.format
        else max(_NARROWEST_FIGURE, len(f"{request.items[each.name].max():,}") + 3)
        for each in columns
    ]
    page, between = Page(workbook, name, widths, gridlines=False), len(columns) - len(MONEY) - 1
    page.row([say(QUANTIFICATION)], [TITLE])
    page.paragraph(
        joined(" · ", [as_text(tables.setting(BUYER_NAME)), words.day(today_of(problem))])
    )
    page.paragraph(statement(request), replace(SECTION, wrap=True))
    looks = [PLAIN, *[PLAIN] * between, *[Look(DECIMAL)] * len(MONEY)]
    for frame in request.totals:
        first, *headers = map(say, frame.columns)
        *rows, total = ((label, *[None] * between, *sums) for label, *sums in frame.to_numpy())
        page.row()
        page.header([first, *[""] * between, *headers], looks)
        page.write(rows, looks)
        page.row(total, [replace(look, bold=True, line="above") for look in looks])
    page.section(say("By item"))
    page.paragraph(method(request))
    page.sheet.repeat_rows(page.rows)
    headers = [say(each.name) for each in columns]
    page.header(headers, [each.look for each in columns])
    page.sheet.set_row(page.rows - 1, 32)
    write_body(page, columns)
    sums = [float(request.items[each].sum()) for each in MONEY]
    page.row(
        [say("All goods"), *[None] * between, *sums],
        [replace(look, bold=True, line="above") for look in looks],
    )
