"""The button that downloads the order plan."""

import re
from functools import partial
from time import sleep

import streamlit as st

from planner.reports.excel import plan_workbook
from planner.ui.solving import Solution
from planner.ui.workbook_button import DOWNLOAD_ICON, workbook_button
from planner.ui.workspace import Workspace
from planner.words import phrase, say

_LABEL = phrase("Download order plan")
_WAITING = phrase("Download after the search")
_SECONDS_FOR_A_LAST_CHANGE = 0.3


def download_button(
    workspace: Workspace, solution: Solution | None, *, is_searching: bool = False
) -> None:
    if is_searching or (solution and solution.is_early):
        tip = say("The order plan can be downloaded as soon as the search has ended.")
        icon = ":material/hourglass_top:"
        # One run can draw it twice: before there is any plan, and for an early one.
        key = "download_searching" if solution is None else "download_early"
        st.button(say(_WAITING), key=key, icon=icon, help=tip, width="stretch", disabled=True)
        return
    if solution is None:
        st.button(say(_LABEL), icon=DOWNLOAD_ICON, type="primary", width="stretch", disabled=True)
        return
    name = re.sub(r"[^\w ()-]+", "", workspace.state.name)[:60].strip()
    workbook_button(
        _LABEL,
        partial(_workbook, workspace),
        say("Order plan - {name}.xlsx", name=name),
        key="download",
        kind="primary",
        width="stretch",
    )


def _workbook(workspace: Workspace) -> bytes:
    # The click itself may commit a figure that was being typed, and the file must include it.
    sleep(_SECONDS_FOR_A_LAST_CHANGE)
    solution = workspace.solver.request(workspace.request).result()
    extras = [sheet for make in list(solution.sheets.values()) for sheet in make()]
    return plan_workbook(solution.plan, solution.tables, extras)
