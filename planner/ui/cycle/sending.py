"""The purchase orders: drafts to send, and those that are in the order book."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from planner import words
from planner.cycle import cancel_order, reopen, send_orders
from planner.reports import wording
from planner.reports.date_notices import periods_over, today_of
from planner.reports.notice import Severity
from planner.reports.purchasing import files
from planner.reports.purchasing.documents import OrderDocument, drafts, sent_orders
from planner.reports.totals import why_no_orders
from planner.tables import Tables
from planner.tables.schema import BUYER_NAME, ORDER_BOOK, ORDER_NUMBER, SETTINGS, SUPPLIERS
from planner.tables.text import as_text
from planner.ui import display
from planner.ui.cycle.booking import NEXT_PAGE, booking
from planner.ui.text import callout, note
from planner.ui.view import View
from planner.ui.workbook_button import workbook_button
from planner.words import counts, joined, say


def due(view: View) -> None:
    problem = view.problem
    waiting = view.kept("drafts", lambda: drafts(view.plan, view.solution.tables))
    sent = view.kept("sent", lambda: sent_orders(view.tables, problem))
    if waiting and periods_over(problem):
        text = say("{period} is over.", period=wording.period(problem, 1))
        callout(text, Severity.SERIOUS, say("Move on before you order."))
    with st.container(horizontal=True, vertical_alignment="center"):
        if waiting:
            st.button(
                say("Send all orders"),
                type="primary",
                icon=":material/send:",
                help=say("They get their numbers and are booked. Then download them to pass on."),
                disabled=view.solution.is_early,
                on_click=_sending(view, None, say("Sent all orders")),
            )
        if orders := [*sent, *waiting]:
            name = say("Purchase orders {period}.zip", period=problem.calendar.label(1))
            label = say("Download all") if sent else say("Download the drafts")
            make = partial(files.archive, orders)
            workbook_button(
                label, make, name, key="all", kind="secondary" if waiting else "primary"
            )
        else:
            note(why_no_orders(view.plan, 1))
        if not waiting:
            st.page_link(NEXT_PAGE, label=say("Start the next period"), icon=":material/event:")
    for order in (*waiting, *sent):
        _order(view, order, is_due=True)
    for warning in files.print_warnings([*waiting, *sent]):
        callout(warning, Severity.WARNING)
    if waiting and view.tables.setting(BUYER_NAME) is None:
        note(
            say(
                "Type your name and address once in {settings}, and each supplier's in "
                "{suppliers}, on the Data page. Every order then carries them.",
                settings=say(SETTINGS),
                suppliers=say(SUPPLIERS),
            )
        )


def earlier(view: View) -> None:
    cells = view.tables.contents[ORDER_BOOK].columns[ORDER_NUMBER]
    numbers = [number for number in dict.fromkeys(map(as_text, reversed(cells))) if number]
    if not numbers:
        note(say("No order has been sent yet."))
        return
    orders = view.kept("all sent", lambda: sent_orders(view.tables, view.problem, set(numbers)))
    labels = {o.number: joined(" · ", [o.number, o.supplier, o.day or ""]) for o in orders}
    number = display.picker(say("Order"), numbers, "sent_order", labels.__getitem__, width=460)
    for order in (each for each in orders if each.number == number):
        _order(view, order, is_due=False)
    book = view.tables[ORDER_BOOK]
    shown = ["Item", "Quantity", "Price", "Due", "Received", "Status", "Received on"]
    lines = book.loc[book[ORDER_NUMBER] == number, shown]
    display.table(lines.assign(Status=lines["Status"].map(say, "ignore")), say("The order's lines"))


def _sending(view: View, suppliers: Sequence[str] | None, label: str) -> Callable[[], None]:
    def send(tables: Tables) -> Tables:
        return send_orders(tables, view.plan, today_of(view.problem), suppliers).tables

    return booking(view, send, label)


def _order(view: View, order: OrderDocument, *, is_due: bool) -> None:
    key, (name,) = f"{order.number} {order.supplier}", files.file_names([order])
    state = order.mark or say("Sent as {number}", number=order.number)
    total = words.money(order.total, order.currency, 2)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, border=True):
        with st.container(gap=None):
            st.text(order.supplier)
            note(joined(" · ", [state, counts.order_lines(len(order.lines)), total]))
        workbook_button(
            "PDF", lambda: files.pdfs([order])[f"{name}.pdf"], f"{name}.pdf", key=f"pdf {key}"
        )
        workbook_button(
            "Excel", partial(files.order_workbook, order), f"{name}.xlsx", key=f"sheet {key}"
        )
        if not order.number:
            label = say("Sent the order to {supplier}", supplier=order.supplier)
            send = _sending(view, [order.supplier], label)
            st.button(
                say("Send"), key=f"send {key}", on_click=send, disabled=view.solution.is_early
            )
            return
        if is_due:
            label = say("Reopened {supplier}", supplier=order.supplier)
            st.button(
                say("Reopen"),
                key=f"reopen {key}",
                help=say("Let the plan order more from this supplier in this period."),
                on_click=booking(view, partial(reopen, supplier=order.supplier), label),
            )
        if not order.is_cancelled:
            label = say("Cancelled {number}", number=order.number)
            st.button(
                say("Cancel order"),
                key=f"cancel {key}",
                help=say("What has not come is planned again. Tell the supplier too."),
                on_click=booking(view, partial(cancel_order, number=order.number), label),
            )
