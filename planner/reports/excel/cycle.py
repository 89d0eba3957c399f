"""The workbooks that `send` and `next` write: what was done, and then the tables."""

from collections.abc import Sequence

from planner.cycle import Moved
from planner.reports.excel.names import SheetNames
from planner.reports.excel.page import TITLE, Look, Page
from planner.reports.excel.purchase_orders import order_sheet_name, write_order
from planner.reports.purchasing.documents import OrderDocument
from planner.tables import RESERVED_SHEET_NAMES, Tables
from planner.tables.memory_workbook import MemoryWorkbook
from planner.tables.writing import write_inputs
from planner.words import say, shown


def book_workbook(tables: Tables, orders: Sequence[OrderDocument]) -> bytes:
    workbook, names = MemoryWorkbook(), SheetNames(RESERVED_SHEET_NAMES)
    for order in orders:
        write_order(workbook, names.claim(order_sheet_name(order)), order)
    write_inputs(workbook, tables)
    return workbook.saved()


def moved_workbook(moved: Moved) -> bytes:
    workbook = MemoryWorkbook()
    page = Page(workbook, say("What changed"), (18, 100), gridlines=False)
    page.row([say("What changed")], [TITLE])
    rows = ((say(change.table), shown(change.text)) for change in moved.changes)
    page.write(rows, [Look(bold=True), Look(wrap=True)])
    write_inputs(workbook, moved.tables)
    return workbook.saved()
