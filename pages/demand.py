"""What demand to expect, and where the money goes."""

import streamlit as st

from planner.ui.frame import plan_page
from planner.ui.uncertainty import item_demand, statistics

PARTS = {
    "One item": item_demand.show,
    "Statistics": statistics.show_items,
    "ABC × VED": statistics.show_classes,
}

with plan_page("Demand") as view:
    statistics.add_to_download(view)
    tabs = st.tabs(list(PARTS), key="demand_tab", on_change="rerun")
    for tab, show in zip(tabs, PARTS.values(), strict=True):
        if tab.open:
            with tab:
                show(view)
