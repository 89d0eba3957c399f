"""What demand to expect, and where the money goes."""

import streamlit as st

from planner.ui.frame import plan_page
from planner.ui.uncertainty import item_demand, statistics
from planner.words import phrase, say

PARTS = {
    phrase("One item"): item_demand.show,
    phrase("Statistics"): statistics.show_items,
    phrase("ABC × VED"): statistics.show_classes,
}

with plan_page(phrase("Demand")) as view:
    statistics.add_to_download(view)
    tabs = st.tabs(list(map(say, PARTS)), key="demand_tab", on_change="rerun")
    for tab, show in zip(tabs, PARTS.values(), strict=True):
        if tab.open:
            with tab:
                show(view)
