"""A sheet for each purchase order that is due, and one for what is likely to follow."""

from dataclasses import replace
from itertools import groupby

from planner.domain import Plan
from planner.reports.excel.page import DECIMAL, PRICE, SECTION, TITLE, WHOLE, Look, Page
from planner.reports.excel.periods import DAY, period_format, period_value
from planner.reports.purchasing.documents import Line, OrderDocument, signatures
from planner.tables.memory_workbook import MemoryWorkbook
from planner.words import joined, labelled, say, shown

_MARK = Look(bold=True, size=12, colour="B22222")
_TO_SIGN = Look(line="below")
_PAPER_CODES = {"Letter": 1, "A4": 9}


def order_sheet_name(order: OrderDocument) -> str:
    return say("PO {supplier}", supplier=order.supplier)


def write_order(workbook: MemoryWorkbook, name: str, order: OrderDocument) -> None:
    with order.in_its_language():
        _write_order(workbook, name, order)


def _write_order(workbook: MemoryWorkbook, name: str, order: OrderDocument) -> None:
    """Totals are numbers, not formulas: those show as blank in previews and on phones."""
    is_dated = any(not isinstance(line.due, int) for line in order.lines)
    is_whole = all(line.packs.is_integer() for line in order.lines)
    codes = max(len(text) for line in order.lines for text in (line.code, line.item))
    code_width = max(12, min(24, 2 + codes))
    columns = [
        (say("Item"), Look(wrap=True), code_width),
        (say("Name"), Look(wrap=True), 36),
        (say("Supplier's code"), Look(wrap=True), code_width),
        (
            say("Due") if is_dated else say("Due in period"),
            Look(DAY if is_dated else "0", "center"),
            13,
        ),
        (say("Pack size"), Look(WHOLE), _wide_enough(say("Pack size"))),
        (say("Packs"), Look(WHOLE if is_whole else DECIMAL), 11),
        (say("Pack price"), Look(PRICE), 14),
        (say("Value"), Look(DECIMAL), max(14, len(f"{order.total:,.2f}") + 3)),
    ]
    headers, looks, widths = zip(*columns, strict=True)
    page = Page(workbook, name, widths, gridlines=False)
    page.sheet.set_paper(_PAPER_CODES[order.paper])
    page.sheet.set_portrait()
    _write_head(page, order)
    page.sheet.repeat_rows(page.rows)
    page.header(headers, looks)
    page.write(map(_cells, order.lines), looks)
    total = [None, say("Total"), *[None] * (len(looks) - 3), order.total]
    page.row(total, [replace(look, bold=True, line="above") for look in looks])
    page.row()
    for condition in order.conditions:
        page.paragraph(condition)
    for label in signatures():
        page.row([None, label, *[None] * 4], [Look(), Look(align="right"), *[_TO_SIGN] * 4], 30)


def write_forecast(workbook: MemoryWorkbook, name: str, plan: Plan) -> None:
    """Each supplier's part prints on a page of its own."""
    calendar = plan.problem.run_calendar
    period = Look(period_format(calendar), "center")
    columns = [
        (say("Supplier"), Look(wrap=True), 26),
        (say("Item"), Look(wrap=True), 14),
        (say("Name"), Look(wrap=True), 36),
        (say("Order in"), period, 12),
        (say("Deliver in"), period, 12),
        (say("Pack size"), Look(WHOLE), _wide_enough(say("Pack size"))),
        (say("Packs"), Look(WHOLE), 11),
        (say("Value"), Look(DECIMAL), max(14, len(f"{plan.costs.purchase:,.2f}") + 3)),
    ]
    headers, looks, widths = zip(*columns, strict=True)
    page = Page(workbook, name, widths, freeze="A4")
    page.row([say("Delivery forecast")], [TITLE])
    page.paragraph(say("This is not an order. It is what the plan expects to order later."), _MARK)
    page.header(headers, looks)
    page.sheet.repeat_rows(0, 2)
    names = {item.code: item.name for item in plan.problem.real_items.values()}
    later = [line for line in plan.orders if line.period > 1]
    later.sort(key=lambda line: (line.supplier.casefold(), line.period))
    starts = []
    for _, own in groupby(later, key=lambda line: line.supplier):
        starts.append(page.rows)
        rows = (
            (
                *(line.supplier, line.item, names[line.item]),
                *(period_value(calendar, line.period), period_value(calendar, line.arrives)),
                *(line.offer.pack_size, line.packs, line.value),
            )
            for line in own
        )
        page.write(rows, looks)
    page.sheet.set_h_pagebreaks(starts[1:])
    page.sheet.autofilter(2, 0, page.rows - 1, len(headers) - 1)


def _write_head(page: Page, order: OrderDocument) -> None:
    page.row([say("Purchase order")], [TITLE])
    page.paragraph(order.supplier, replace(SECTION, wrap=True))
    if order.mark:
        page.paragraph(order.mark, _MARK)
    parties = ((label, joined(", ", texts)) for label, texts in order.parties)
    for label, text in (*order.facts, *parties):
        page.paragraph(labelled(label, text))
    page.row()


def _cells(line: Line) -> tuple[object, ...]:
    if not line.item:
        return (None, shown(line.name), *[None] * 5, line.value)
    figures = (line.pack_size, line.packs, line.pack_price, line.value)
    return (line.item, line.name, line.code, line.due, *figures)


def _wide_enough(header: str) -> int:
    """For its longest word, which in French is twice the English one."""
    return max(10, *(len(word) + 3 for word in header.split()))
