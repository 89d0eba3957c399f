"""The sheets of the Excel plan, in their order."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from planner.domain import Plan
from planner.reports import frames, wording
from planner.reports.attention import attention, attention_frame
from planner.reports.buffers import advice_sheets
from planner.reports.equivalents import group_sheets
from planner.reports.excel.limit_charts import LimitCharts
from planner.reports.excel.names import SheetNames
from planner.reports.excel.page import PRICE, VOLUME
from planner.reports.excel.purchase_orders import order_sheet_name, write_forecast, write_order
from planner.reports.excel.quantification import QUANTIFICATION, write_quantification
from planner.reports.excel.summary import write_summary
from planner.reports.excel.table import write_table
from planner.reports.notice import Notice
from planner.reports.purchasing.documents import orders_due
from planner.reports.quantification import quantify
from planner.reports.sheet import Sheet
from planner.reports.sites.frames import site_sheets
from planner.reports.suppliers.frames import supplier_sheets
from planner.tables import RESERVED_SHEET_NAMES, Tables, limits
from planner.tables.memory_workbook import MemoryWorkbook
from planner.tables.writing import write_inputs
from planner.words import phrase, say

_SUMMARY = phrase("Summary")
_BUDGET = phrase("Budget by period")
_STORAGE = phrase("Storage by period")
_BLANK_FOR_ZERO = "#,##0;-#,##0;"


def plan_workbook(plan: Plan, tables: Tables, extra_sheets: Sequence[Sheet] = ()) -> bytes:
    """`tables` are those that the plan's problem was built from, with the sliders applied.

    They go in as the last sheets, so that uploading the workbook gives the same plan.
    """
    workbook = MemoryWorkbook()
    notices = attention(plan)
    names = SheetNames(
        [*RESERVED_SHEET_NAMES, *map(say, (*RESERVED_SHEET_NAMES, _SUMMARY, _BUDGET, _STORAGE))]
    )
    sheets = [
        (names.claim(say(part.name)), part)
        for sheet in (*_plan_sheets(plan, notices), *extra_sheets)
        for part in _parts(sheet)
    ]
    request = names.claim(say(QUANTIFICATION))
    forecast = names.claim(say("Delivery forecast"))
    orders = {names.claim(order_sheet_name(order)): order for order in orders_due(plan, tables)}
    by_supplier = {order.supplier: name for name, order in orders.items()}

    write_summary(workbook, say(_SUMMARY), plan, notices, by_supplier)
    for name, sheet in sheets:
        write_table(workbook, name, sheet, plan.problem.run_calendar)
    _write_budget(workbook, plan)
    _write_storage(workbook, plan)
    write_quantification(workbook, request, quantify(plan), tables)
    for name, order in orders.items():
        write_order(workbook, name, order)
    if any(line.period > 1 for line in plan.orders):
        write_forecast(workbook, forecast, plan)
    write_inputs(workbook, tables)
    return workbook.saved()


def _plan_sheets(plan: Plan, notices: Sequence[Notice]) -> list[Sheet]:
    def listed(name: str, frame: pd.DataFrame, if_empty: str, **formats: str) -> Sheet:
        return Sheet(name, frame, if_empty if frame.empty else "", formats)

    by_period = dict.fromkeys(wording.labels(plan.problem.calendar), _BLANK_FOR_ZERO)
    return [
        Sheet(say("Attention"), attention_frame(notices)),
        listed(
            say("Orders"),
            frames.explained_orders(plan),
            say("There is nothing to order."),
            Price=PRICE,
        ),
        Sheet(say("Order grid"), frames.order_grid(plan), formats=by_period),
        Sheet(say("Stock ledger"), frames.stock(plan)),
        listed(say("Shortfalls"), frames.shortfalls(plan), say("Nothing falls short.")),
        listed(say("Expiries"), frames.expiries(plan), say("Nothing expires.")),
        *supplier_sheets(plan),
        *group_sheets(plan),
        *site_sheets(plan),
        *advice_sheets(plan),
    ]


def _parts(sheet: Sheet) -> list[Sheet]:
    """The ledger of a large store over many periods can be longer than a sheet may be."""
    starts = range(0, len(sheet.frame) or 1, limits.ROWS)
    return [replace(sheet, frame=sheet.frame.iloc[at : at + limits.ROWS]) for at in starts]


def _write_budget(workbook: MemoryWorkbook, plan: Plan) -> None:
    problem, frame = plan.problem, frames.budget_by_period(plan)
    if not problem.budget_includes_holding:
        frame = frame.rename(
            columns={phrase("Inventory cost"): say("Inventory cost (not counted)")}
        )
    page = write_table(workbook, say(_BUDGET), Sheet(_BUDGET, frame), problem.calendar)
    charts = LimitCharts(page, list(frame.columns), problem.calendar)
    charts.add(
        say("Spend by period"),
        frames.spend_columns(problem),
        phrase("Budget"),
        line=phrase("Spend so far"),
    )
    if problem.period_budgets:
        charts.add(
            say("Spend within each period budget"),
            [phrase("Period budget spent")],
            phrase("Period budget"),
        )


def _write_storage(workbook: MemoryWorkbook, plan: Plan) -> None:
    problem, frame = plan.problem, frames.storage_by_period(plan)
    table = Sheet(_STORAGE, frame, formats=dict.fromkeys(frame.columns, VOLUME))
    page = write_table(workbook, say(_STORAGE), table, problem.calendar)
    charts = LimitCharts(page, list(frame.columns), problem.calendar)
    charts.add(say("Warehouse"), [phrase("Warehouse used")], phrase("Warehouse capacity"))
    for zone in problem.zones:
        used, capacity = frames.zone_columns(zone.name)
        charts.add(say("Zone {zone}", zone=zone.name), [used], capacity)
