"""The Data page."""

import streamlit as st

from planner.reports import wording
from planner.reports.notice import Severity
from planner.state import actions
from planner.tables import Fault, drop_unlisted_items
from planner.tables.schema import INPUT
from planner.ui.data import editor, understood, uploads
from planner.ui.text import bullets, callout
from planner.ui.workspace import Workspace

_MOST_FAULTS_LISTED = 200
_MOST_WITHOUT_SCROLLING = 5


def show(workspace: Workspace) -> None:
    uploads.show(workspace)
    faults = workspace.faults(workspace.edited)
    with st.container():
        if workspace.state.draft:
            _errors(workspace, [fault for fault in faults if fault.is_error])
    with st.container():
        understood.show(workspace)
    editor.show(workspace)
    if warnings := [fault for fault in faults if not fault.is_error]:
        label = f"{wording.count(len(warnings), 'warning')} (the plan is made all the same)"
        with st.expander(label, icon=":material/info:"):
            _list(warnings)


def _errors(workspace: Workspace, errors: list[Fault]) -> None:
    tables = workspace.edited

    def show_rows() -> None:
        understood.fold_away()
        editor.turn_to(errors, only_faults=True)

    with st.container(border=True, gap="xsmall"):
        callout(
            f"{wording.count(len(errors), 'fault')} to mend before these tables can be planned.",
            Severity.SERIOUS,
        )
        _list(errors)
        with st.container(horizontal=True):
            if any(fault.row is not None for fault in errors):
                st.button("Show the rows with faults", on_click=show_rows)
            if tables.row_count(INPUT) and drop_unlisted_items(tables) != tables:
                st.button(
                    f"Remove the items that are not in {INPUT}",
                    help="Their rows go from every other table.",
                    on_click=workspace.edit,
                    args=(drop_unlisted_items, "Removed unlisted items"),
                )
            if workspace.state.tables.row_count(INPUT):
                st.button(
                    "Go back to the tables from before",
                    on_click=workspace.do,
                    args=(actions.discard_draft, "Discarded the tables with faults"),
                )


def _list(faults: list[Fault]) -> None:
    lines = [str(fault) for fault in faults[:_MOST_FAULTS_LISTED]]
    if more := len(faults) - len(lines):
        lines.append(f"And {more:,} more.")
    with st.container(
        height=140 if len(lines) > _MOST_WITHOUT_SCROLLING else "content", border=False
    ):
        bullets(lines)
