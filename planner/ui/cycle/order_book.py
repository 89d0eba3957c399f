"""The page that sends orders, receives goods, and shows what suppliers and budgets have done."""

import streamlit as st

from planner.reports import frames
from planner.ui import display
from planner.ui.cycle import receiving, sending
from planner.ui.text import note
from planner.ui.view import View
from planner.words import say


def show(view: View) -> None:
    labels = [
        say("To send"),
        say("On the way"),
        say("All orders"),
        say("Budgets"),
        say("Lead times"),
    ]
    parts = (sending.due, receiving.awaited, sending.earlier, _budgets, receiving.lead_times)
    for tab, draw in zip(st.tabs(labels, key="book_tab", on_change="rerun"), parts, strict=True):
        if tab.open:
            with tab.container(gap="xsmall"):
                draw(view)


def _budgets(view: View) -> None:
    frame = frames.budgets(view.plan)
    if frame.empty:
        note(say("No budget is set."))
        return
    note(say("Spent is what has come, and committed is what is sent and still to come."))
    display.table(frame, say("The budgets"))
