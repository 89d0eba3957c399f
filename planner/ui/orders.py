"""The Orders page."""

import pandas as pd
import streamlit as st

from planner.reports import frames, wording
from planner.reports.totals import cost_bridge, why_no_orders
from planner.ui import display, locks
from planner.ui.text import note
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
            locks.show(view)
    if suppliers.open:
        with suppliers:
            note(say("The value of the goods ordered. The download has a purchase order for each."))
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
    if len(lines) and all(item.code != chosen for item in problem.items):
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
    search = st.text_input(
        say("Find an item"),
        type="search",
        placeholder=say("Find an item"),
        label_visibility="collapsed",
        key="orders_search",
        persist_state="session",
        width=190,
    )
    if supplier:
        lines = lines[lines["Supplier"] == supplier]
    if period:
        lines = lines[lines["Period"] == period]
    text = lines["Item"] + " " + lines["Name"]
    return lines[text.str.contains(search.strip(), case=False, regex=False)]
