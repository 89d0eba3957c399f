"""Every item's demand in figures, and where the money goes by ABC and VED class."""

import streamlit as st

from planner.reports import wording
from planner.reports.uncertainty import charts, frames
from planner.reports.uncertainty.sheets import demand_sheets
from planner.ui.display import chart, table
from planner.ui.text import note
from planner.ui.view import View
from planner.uncertainty.statistics import ABC_SHARES, Abc

_HEIGHT = 320


def show(view: View) -> None:
    items = view.kept("demand statistics", lambda: frames.statistics(view.problem))
    add_to_download(view)
    figures, matrix = st.columns([2, 1])
    with figures:
        st.subheader("Demand a period", anchor=False)
        by_spend = items.sort_values("Spend", ascending=False, kind="stable")
        narrow = {"Standard deviation": st.column_config.NumberColumn("Deviation", format="%,.1f")}
        table(by_spend, "Demand statistics", pinned="Item", height=_HEIGHT, column_config=narrow)
        note("Deviation is the standard deviation of the item's demand row.")
    with matrix:
        st.subheader("Spend by ABC and VED", anchor=False)
        chart(charts.abc_ved(frames.abc_ved(items)), "Share of spend by ABC and VED class")
        a, b = ABC_SHARES[Abc.A], ABC_SHARES[Abc.B]
        note(
            f"Spend is demand at the lowest price. A items make up the first {wording.percent(a)} "
            f"of it, B the next {wording.percent(b - a)}, and C the rest."
        )


def add_to_download(view: View) -> None:
    view.sheets["demand"] = view.kept("demand sheets", lambda: demand_sheets(view.problem))
