"""The Data page."""

import streamlit as st

from planner.ui.data import editor, faults, questions, understood, uploads
from planner.ui.workspace import Workspace


def show(workspace: Workspace) -> None:
    uploads.show(workspace)
    found = questions.show(workspace, workspace.faults(workspace.edited))
    with st.container():
        if workspace.state.draft and (errors := [fault for fault in found if fault.is_error]):
            faults.errors(workspace, errors)
    with st.container():
        understood.show(workspace)
    editor.show(workspace)
    if warnings := [fault for fault in found if not fault.is_error]:
        faults.warnings(workspace, warnings)
