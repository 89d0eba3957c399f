"""The Quantification page."""

from functools import partial

import streamlit as st

from planner import words
from planner.reports.excel.quantification import QUANTIFICATION, quantification_workbook
from planner.reports.notice import Severity
from planner.reports.quantification import MONEY, Quantification, method, quantify, statement
from planner.ui import display
from planner.ui.jobs import Job
from planner.ui.text import callout, note
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.ui.workbook_button import workbook_button
from planner.words import say


def show(view: View) -> None:
    def work(job: Job[Quantification]) -> Quantification:
        job.report(say("Planning without the budgets"))
        return quantify(view.plan, job.cancel)

    request = wait_for(view.start(QUANTIFICATION, work, words.current()), can_cancel=False)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        has_gap = request.amounts[2] >= 0.005
        callout(statement(request), Severity.WARNING if has_gap else Severity.NOTE)
        workbook_button(
            say("Download for a funder"),
            partial(quantification_workbook, request, view.tables),
            f"{say(QUANTIFICATION)}.xlsx",
            key="quantification",
        )
    with st.grid(2, min_column_width=400):
        for frame in request.totals:
            display.table(frame, say(frame.columns[0]))
    st.subheader(say("By item"), anchor=False)
    note(method(request))
    # The gap would be off the screen at the end of the row.
    names = [name for name in request.items if name not in MONEY]
    display.table(request.items[[*names[:3], *MONEY, *names[3:]]], say("By item"), pinned="Item")
