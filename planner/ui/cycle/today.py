"""On the Plan page: what to do today, and what has moved since the last period."""

from dataclasses import astuple

import pandas as pd
import streamlit as st

from planner import words
from planner.cycle.since import has_moved_on, since_last_plan
from planner.reports import frames, wording
from planner.reports.date_notices import periods_over, today_of
from planner.reports.notice import Severity
from planner.reports.today import Job, Task, tasks
from planner.tables import Tables
from planner.tables.schema import DEMAND, HISTORY, LAST_PLAN, ORDER_BOOK, STOCK_IS
from planner.tables.timeline import Timeline
from planner.ui import display
from planner.ui.cycle import booking, checklist
from planner.ui.text import callout, literal, note
from planner.ui.view import View
from planner.words import phrase, say

_ACTIONS = {
    Job.SEND: (phrase("Send the orders"), booking.BOOK_PAGE, "book_tab", phrase("To send")),
    Job.CHASE: (phrase("Chase or receive"), booking.BOOK_PAGE, "book_tab", phrase("On the way")),
    Job.RUNS_OUT: (phrase("See the stock"), "pages/stock.py", "stock_tab", phrase("One item")),
    Job.EXPIRES: (
        phrase("See the lots"),
        "pages/stock.py",
        "stock_tab",
        phrase("What will expire"),
    ),
}
_MOST_ROWS_IN_VIEW = 8


def is_run_monthly(tables: Tables) -> bool:
    """A plan with numbered periods and no order book is made once, as the study's is."""
    headers = (*tables.contents[DEMAND].periods[:1], *tables.contents[HISTORY].periods[:1])
    has_dates = Timeline.of_headers(headers).start or tables.setting("Start date")
    return bool(has_dates or tables.row_count(ORDER_BOOK) or tables.row_count(LAST_PLAN))


def show(view: View) -> None:
    if not (view.problem.calendar.starts or view.tables.row_count(ORDER_BOOK)):
        return
    if periods_over(view.problem):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            text = say("{period} is over.", period=wording.period(view.problem, 1))
            callout(text, Severity.SERIOUS, say("Move on before you order."))
            st.page_link(
                booking.NEXT_PAGE, label=say("Start the next period"), icon=":material/event:"
            )
    listed = view.kept(
        f"tasks of {today_of(view.problem)}", lambda: tasks(view.plan, booking.deliveries(view))
    )
    with st.grid(len(listed), min_column_width=170, gap="xsmall"):
        for task in listed:
            _card(task)


def _card(task: Task) -> None:
    label, page, tabs, tab = _ACTIONS[task.job]
    with st.container(border=True, gap="xxsmall", height="stretch", key=f"task_{task.job.name}"):
        st.markdown(f"**{literal(words.shown(task.headline))}**")
        if task.names:
            note(words.short_listing(task.names, 2))
        elif task.job is Job.SEND:
            label, page, tabs = phrase("Start the next period"), booking.NEXT_PAGE, ""
        else:
            return
        icon = ":material/arrow_forward:"
        if st.button(say(label), key=f"do_{task.job.name}", type="tertiary", icon=icon):
            st.session_state.update({tabs: say(tab)} if tabs else {})
            st.session_state.update({display.CHOSEN_ITEM: task.item} if task.item else {})
            st.switch_page(page)


def panels(view: View) -> None:
    if view.tables.setting(STOCK_IS) == "estimated":
        note(say("The stock is an estimate. Upload a count on the Data page when you have one."))
    if any(use.limit.charged.total for use in view.plan.limit_use):
        with st.expander(say("Budgets: spent, committed, planned and left")):
            display.table(frames.budgets(view.plan), say("The budgets"))
    if has_moved_on(view.tables):
        panel = st.expander(say("What moved since the last plan"), key="moved", on_change="rerun")
        if panel.open:
            with panel:
                what_moved(view)


def what_moved(view: View) -> None:
    since = view.kept("since", lambda: since_last_plan(view.tables, view.plan))
    late = [each for each in booking.deliveries(view) if each.due < 1]
    uses = (phrase("Item"), phrase("Expected"), phrase("Used"), phrase("Difference in value"))
    orders = (phrase("Item"), phrase("Supplier"), phrase("Period"), phrase("Before"), phrase("Now"))
    parts = (
        (
            say("Use against the forecast"),
            pd.DataFrame(map(astuple, since.uses), columns=list(uses)),
            say("Last period's use is not known."),
        ),
        (say("Late deliveries"), checklist.described(view, late), say("No delivery is late.")),
        (
            say("Orders that differ"),
            pd.DataFrame(map(astuple, since.orders), columns=[*orders, uses[-1]]),
            say("The orders are those of the last plan."),
        ),
    )
    for title, frame, if_empty in parts:
        st.subheader(title, anchor=False)
        if frame.empty:
            note(if_empty)
            continue
        if "Name" not in frame:
            frame.insert(1, phrase("Name"), frame["Item"].map(booking.names(view)))
        height = 280 if len(frame) > _MOST_ROWS_IN_VIEW else "content"
        display.table(frame, title, view.problem, height=height)
