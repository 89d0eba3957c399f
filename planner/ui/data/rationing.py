"""The rationing order, as a list to rearrange."""

import streamlit as st

from planner.tables import SETTING_FIELDS, rationing_order_of, set_setting
from planner.ui.text import note
from planner.ui.workspace import Workspace
from planner.words import say

_SETTING = "Rationing order"


def show(workspace: Workspace) -> None:
    order = list(rationing_order_of(workspace.edited))

    def move_up(place: int) -> None:
        moved = [*order[: place - 1], order[place], order[place - 1], *order[place + 1 :]]
        text = ", ".join(map(str, moved))
        workspace.edit(
            lambda tables: set_setting(tables, _SETTING, text),
            say("Moved {order} up the rationing order", order=order[place].label),
        )

    st.subheader(say(SETTING_FIELDS[_SETTING].name), anchor=False)
    note(say("When money or space is short, no level is cut for the sake of one below it."))
    with st.container(width=400, gap=None, border=True):
        for place, priority in enumerate(order):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(f"{place + 1}. {priority.label}", width="stretch")
                st.button(
                    say("Move up"),
                    key=f"move_up_{place}",
                    icon=":material/arrow_upward:",
                    type="tertiary",
                    disabled=not place,
                    on_click=move_up,
                    args=(place,),
                )
