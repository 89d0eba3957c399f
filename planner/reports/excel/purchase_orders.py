"""One sheet a supplier. Each period's order prints on a page of its own, ready to sign."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from math import fsum

from planner.domain import OrderLine, Plan, Problem
from planner.reports import wording
from planner.reports.excel.page import DECIMAL, PRICE, SECTION, TITLE, WHOLE, Look, Page
from planner.reports.excel.periods import period_format, period_value
from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import say

_HEADER_ROW = 6
_LABEL = Look(bold=True)
_TO_FILL_IN = Look(line="below")


def write_purchase_orders(
    workbook: MemoryWorkbook, plan: Plan, sheet_names: Mapping[str, str]
) -> None:
    """`sheet_names` has the name for each supplier's sheet, in the order wanted."""
    lines: dict[str, list[OrderLine]] = defaultdict(list)
    for line in sorted(plan.orders, key=lambda line: line.period):
        lines[line.supplier].append(line)
    item_names = {item.code: item.name for item in plan.problem.items}
    for supplier, name in sheet_names.items():
        _write_sheet(workbook, name, plan.problem, lines[supplier], item_names)


def _write_sheet(
    workbook: MemoryWorkbook,
    name: str,
    problem: Problem,
    lines: Sequence[OrderLine],
    item_names: Mapping[str, str],
) -> None:
    calendar = problem.run_calendar
    money = f" ({problem.currency})" if problem.currency else ""
    period = Look(period_format(calendar), "center")
    figure = len(f"{fsum(line.value for line in lines):,.2f}") + 3
    columns = [
        (say("Item"), Look(wrap=True), max(12, min(24, 2 + max(len(line.item) for line in lines)))),
        (say("Name"), Look(wrap=True), 36),
        (say("Order in"), period, 12),
        (say("Deliver in"), period, 12),
        (say("Packs"), Look(WHOLE), 11),
        (say("Pack size"), Look(WHOLE), 10),
        (say("Quantity"), Look(WHOLE), 13),
        (say("Unit price") + money, Look(PRICE), 14),
        (say("Pack price") + money, Look(PRICE), 14),
        (say("Value") + money, Look(DECIMAL), max(14, figure)),
    ]
    headers, looks, widths = zip(*columns, strict=True)
    page = Page(workbook, name, widths, freeze=f"A{_HEADER_ROW + 1}", gridlines=False)
    _write_head(page, lines[0].supplier)
    page.header(headers, looks)
    page.sheet.repeat_rows(0, _HEADER_ROW - 1)
    breaks = []
    for placed, group in groupby(lines, key=lambda line: line.period):
        if page.rows > _HEADER_ROW:
            breaks.append(page.rows)
        order = list(group)
        rows = (
            (
                line.item,
                item_names[line.item],
                period_value(calendar, line.period),
                period_value(calendar, line.arrives),
                line.packs,
                line.offer.pack_size,
                line.quantity,
                line.offer.price,
                line.offer.price * line.offer.pack_size,
                line.value,
            )
            for line in order
        )
        page.write(rows, looks)
        _write_totals(
            page,
            order,
            say("Total to order in {period}", period=wording.period(problem, placed)),
            looks,
        )
    page.sheet.set_h_pagebreaks(breaks)


def _write_head(page: Page, supplier: str) -> None:
    page.row([say("Purchase order")], [TITLE])
    page.paragraph(supplier, replace(SECTION, wrap=True))
    for left, right in ((say("Order no."), say("Date")), (say("Deliver to"), say("Signed"))):
        page.row(
            [left, None, None, right, None, None, None],
            [_LABEL, _TO_FILL_IN, _LABEL, _LABEL, *[_TO_FILL_IN] * 3],
            height=20,
        )
    page.row()


def _write_totals(
    page: Page, order: Sequence[OrderLine], label: str, looks: Sequence[Look]
) -> None:
    """Totals are numbers, not formulas: those show as blank in previews and on phones."""
    gap = [None] * (len(looks) - 3)
    plain = [Look(), Look(), *looks[2:]]
    charges = fsum(line.offer.order_cost for line in order)
    if charges:
        page.row([None, say("Order costs"), *gap, charges], plain)
    total = fsum(line.value for line in order) + charges
    page.row([None, label, *gap, total], [replace(look, bold=True, line="above") for look in plain])
    page.row()
