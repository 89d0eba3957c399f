"""The Orders page."""

import pandas as pd
import streamlit as st

from planner import words
from planner.reports import frames, wording
from planner.reports.reasons import reasons
from planner.reports.totals import cost_bridge, why_no_orders
from planner.ui import display, locks
from planner.ui.cycle.booking import BOOK_PAGE, NEXT_PAGE
from planner.ui.text import callout, note
from planner.ui.view import View
from planner.words import plural, say

_LINE_COLUMNS = ["Item", "Name", "Supplier", "Period", "Arrives", "Quantity", "Packs", "Price"]
_TABLE_HEIGHT = 280


def show(view: View) -> None:
    lines, suppliers, items = st.tabs(
        [say("Order lines"), say("By supplier and period"), say("By item and period")],
        key="orders_tab",
        on_change="rerun",
    )
    if lines.open:
        with lines.container(gap="xsmall"):
            _lines(view)
            _why(view)
            locks.show(view)
            _onwards(view)
    if suppliers.open:
        with suppliers:
            note(say("The value of the goods ordered."))
            grid = view.kept("supplier grid", lambda: frames.supplier_grid(view.plan))
            display.table(
                _total_first(grid), say("Order value by supplier and period"), pinned="Supplier"
            )
    if items.open:
        with items:
            note(say("The units to order."))
            grid = view.kept("order grid", lambda: frames.order_grid(view.plan))
            display.table(
                _total_first(grid),
                say("Units to order by item and period"),
                pinned="Item",
                height=520,
            )


def _why(view: View) -> None:
    item, supplier, period = locks.chosen()
    line = next(
        (x for x in view.plan.orders if (x.item, x.supplier, x.period) == (item, supplier, period)),
        None,
    )
    if line is None:
        return
    (reason,) = (each for each in reasons(view.plan, period, item) if each.line == line)
    facts = say(
        "On hand {on_hand}, on order {on_order}, use {use} a period, safety stock {safety}. It "
        "lasts through {period}.",
        on_hand=reason.on_hand,
        on_order=reason.on_order,
        use=words.number(reason.use, 1, trim=True),
        safety=reason.safety_stock,
        period=wording.period(view.problem, max(1, reason.lasts_through)),
    )
    why = say("Why {quantity} of {item}?", quantity=line.quantity, item=item)
    callout(words.sentences(why, reason.sentence), detail=facts)


def _onwards(view: View) -> None:
    """The menu has these pages only for a plan that is run month by month."""
    with st.container(horizontal=True):
        st.page_link(BOOK_PAGE, label=say("Send the orders"), icon=":material/send:")
        st.page_link(NEXT_PAGE, label=say("Start the next period"), icon=":material/event:")


def _total_first(grid: pd.DataFrame) -> pd.DataFrame:
    """In view however many periods there are. Periods with no order are left blank."""
    figures = grid.select_dtypes("number")
    figures = figures[["Total", *figures.columns[:-1]]]
    return grid.select_dtypes(exclude="number").join(figures.where(figures != 0))


def _lines(view: View) -> None:
    problem = view.problem
    everything = view.kept("orders", lambda: frames.orders(view.plan))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        lines = _filtered(view, everything)
        value = wording.money(lines["Value"].sum(), problem)
        if everything.empty:
            note(why_no_orders(view.plan))
        else:
            note(
                plural(
                    "{count} line, goods for {value}. Click one to change it.",
                    "{count} lines, goods for {value}. Click one to change it.",
                    len(lines),
                    value=value,
                )
            )

    def choose(row: int) -> None:
        line = lines.iloc[row]
        locks.choose(line["Item"], line["Supplier"], int(line["Period"]))

    def selected() -> None:
        for row, _ in st.session_state[key]["selection"]["cells"]:
            choose(row)

    # A selection is a position, so it must end when other lines take those positions.
    key = f"order_lines_{hash((*lines['Item'], *lines['Supplier'], *lines['Period']))}"
    chosen = st.session_state.get(display.CHOSEN_ITEM)
    if len(lines) and chosen not in problem.real_items:
        choose(0)

    shown = lines[[*_LINE_COLUMNS, "Value"]].assign(
        Locked=lines["Locked"].map({True: say("Locked"), False: ""})
    )
    display.table(
        shown,
        say("The order lines"),
        problem,
        key=key,
        on_select=selected,
        selection_mode="single-cell",
        height=_TABLE_HEIGHT,
    )
    note(cost_bridge(view.plan))


def _filtered(view: View, lines: pd.DataFrame) -> pd.DataFrame:
    problem = view.problem
    supplier = display.picker(
        say("Show supplier"),
        ["", *sorted(lines["Supplier"].unique())],
        "orders_supplier",
        lambda name: name or say("All suppliers"),
        label_visibility="collapsed",
        width=220,
    )
    period = display.picker(
        say("Show period"),
        range(problem.periods + 1),
        "orders_period",
        lambda each: wording.capital(wording.period(problem, each)) if each else say("All periods"),
        label_visibility="collapsed",
        width=160,
    )
    search = display.item_search("orders_search")
    if supplier:
        lines = lines[lines["Supplier"] == supplier]
    if period:
        lines = lines[lines["Period"] == period]
    text = lines["Item"] + " " + lines["Name"]
    return lines[text.str.contains(search.strip(), case=False, regex=False)]
