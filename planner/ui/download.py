"""The button that downloads the order plan."""

import re
from functools import partial
from time import sleep

import streamlit as st

from planner.reports.excel import plan_workbook
from planner.ui.solving import Solution
from planner.ui.workspace import Workspace

EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_LABEL = "Download order plan"
_ICON = ":material/download:"
_SECONDS_FOR_A_LAST_CHANGE = 0.3


def download_button(workspace: Workspace, solution: Solution | None) -> None:
    if solution is None:
        st.button(_LABEL, icon=_ICON, type="primary", width="stretch", disabled=True)
        return
    name = re.sub(r"[^\w ()-]+", "", workspace.state.name)[:60].strip()
    st.download_button(
        _LABEL,
        partial(_workbook, workspace),
        file_name=f"Order plan - {name}.xlsx",
        mime=EXCEL_TYPE,
        key="download",
        on_click="ignore",
        icon=_ICON,
        type="primary",
        width="stretch",
    )


def _workbook(workspace: Workspace) -> bytes:
    # The click itself may commit a figure that was being typed, and the file must include it.
    sleep(_SECONDS_FOR_A_LAST_CHANGE)
    solution = workspace.solver.request(workspace.request).result()
    extras = [sheet for sheets in list(solution.sheets.values()) for sheet in sheets]
    return plan_workbook(solution.plan, solution.tables, extras)
