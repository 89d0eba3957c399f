"""The Orders page."""

import pandas as pd
import streamlit as st

from planner.reports import frames, wording
from planner.ui import display, locks
from planner.ui.text import note
from planner.ui.view import View

_LINE_COLUMNS = ["Item", "Name", "Supplier", "Period", "Arrives", "Quantity", "Packs", "Price"]
_TABLE_HEIGHT = 310


def show(view: View) -> None:
    lines, suppliers, items = st.tabs(
        ["Order lines", "By supplier and period", "By item and period"],
        key="orders_tab",
        on_change="rerun",
    )
    if lines.open:
        with lines.container(gap="xsmall"):
            _lines(view)
            locks.show(view)
    if suppliers.open:
        with suppliers:
            note("The value of the goods ordered. The download has a purchase order for each.")
            grid = view.kept("supplier grid", lambda: frames.supplier_grid(view.plan))
            display.table(grid, "Order value by supplier and period", pinned="Supplier")
    if items.open:
        with items:
            note("The units to order.")
            grid = view.kept("order grid", lambda: frames.order_grid(view.plan))
            display.table(grid, "Units to order by item and period", pinned="Item")


def _lines(view: View) -> None:
    problem = view.problem
    everything = view.kept("orders", lambda: frames.orders(view.plan))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        lines = _filtered(view, everything)
        value = wording.money(lines["Value"].sum(), problem)
        note(f"{wording.count(len(lines), 'line')}, {value}. Click one to change it.")

    def selected() -> None:
        for row, _ in st.session_state["order_lines"]["selection"]["cells"]:
            line = lines.iloc[row]
            locks.choose(line["Item"], line["Supplier"], int(line["Period"]))

    shown = lines[[*_LINE_COLUMNS, "Value"]].assign(
        Locked=lines["Locked"].map({True: "Locked", False: ""})
    )
    display.table(
        shown,
        "The order lines",
        problem,
        key="order_lines",
        on_select=selected,
        selection_mode="single-cell",
        height=_TABLE_HEIGHT,
    )


def _filtered(view: View, lines: pd.DataFrame) -> pd.DataFrame:
    problem = view.problem
    supplier = st.selectbox(
        "Show supplier",
        sorted(lines["Supplier"].unique()),
        index=None,
        placeholder="All suppliers",
        label_visibility="collapsed",
        key="orders_supplier",
        persist_state="session",
        width=220,
    )
    period = st.selectbox(
        "Show period",
        range(1, problem.periods + 1),
        index=None,
        format_func=lambda period: wording.capital(wording.period(problem, period)),
        placeholder="All periods",
        label_visibility="collapsed",
        key="orders_period",
        persist_state="session",
        width=160,
    )
    search = st.text_input(
        "Find an item",
        type="search",
        placeholder="Find an item",
        label_visibility="collapsed",
        key="orders_search",
        persist_state="session",
        width=190,
    )
    if supplier is not None:
        lines = lines[lines["Supplier"] == supplier]
    if period is not None:
        lines = lines[lines["Period"] == period]
    text = lines["Item"] + " " + lines["Name"]
    return lines[text.str.contains(search.strip(), case=False, regex=False)]
