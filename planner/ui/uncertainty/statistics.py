"""Every item's demand in figures, and where the money goes by ABC and VED class."""

import pandas as pd
import streamlit as st

from planner.reports import wording
from planner.reports.uncertainty import charts, frames
from planner.reports.uncertainty.sheets import demand_sheets
from planner.ui.display import chart, table
from planner.ui.text import note
from planner.ui.view import View
from planner.uncertainty.statistics import ABC_SHARES, Abc
from planner.words import phrase, say

_TABLE_HEIGHT = 480


def show_items(view: View) -> None:
    by_spend = _items(view).sort_values("Spend", ascending=False, kind="stable")
    table(by_spend, say("Demand statistics"), pinned="Item", height=_TABLE_HEIGHT)
    note(say("Demand in units a period, the largest spend first."))


def show_classes(view: View) -> None:
    groups = frames.abc_ved(_items(view))
    matrix, figures = st.columns(2)
    with matrix:
        chart(charts.abc_ved(groups), say("Share of spend by ABC and VED class"))
    with figures:
        share = {phrase("Share of spend"): st.column_config.NumberColumn(format="percent")}
        table(groups, say("Spend by ABC and VED class"), column_config=share)
    a, b = ABC_SHARES[Abc.A], ABC_SHARES[Abc.B]
    note(
        say(
            "Spend is the whole demand at the lowest price. A items make up the first {a_share} of "
            "it, B the next {b_share}, and C the rest.",
            a_share=wording.percent(a),
            b_share=wording.percent(b - a),
        )
    )


def _items(view: View) -> pd.DataFrame:
    return view.kept("demand statistics", lambda: frames.statistics(view.problem))


def add_to_download(view: View) -> None:
    view.sheets["demand"] = lambda: demand_sheets(view.problem)
