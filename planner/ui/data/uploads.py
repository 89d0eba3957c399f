"""Bringing tables in: files, pasted cells, a sample or the template."""

from pathlib import PurePath

import streamlit as st

from planner.reports import wording
from planner.tables import FILE_TYPES, TABLE_NAMES, Source, template_workbook
from planner.ui import plans_menu
from planner.ui.data import arrival
from planner.ui.workbook_button import workbook_button
from planner.ui.workspace import Workspace
from planner.words import say


def show(workspace: Workspace) -> None:
    # A new key empties the widgets after each upload, so the same file can be given again.
    count = st.session_state.setdefault("uploads", 0)
    with st.container(horizontal=True, vertical_alignment="center", key="bring_in"):
        st.file_uploader(
            say("Upload a workbook or CSV files"),
            type=list(FILE_TYPES),
            accept_multiple_files=True,
            key=f"files_{count}",
            label_visibility="collapsed",
            on_change=_files_given,
            args=(workspace, count),
        )
        with st.popover(say("Paste cells"), icon=":material/content_paste:", key=f"paste_{count}"):
            _paste_form(workspace, count)
        with st.popover(
            say("Start from"), icon=":material/add:", key=f"start_{workspace.saved.link}"
        ):
            plans_menu.starters(workspace, "data")
        workbook_button(
            say("Template"),
            template_workbook,
            say("Supply Planner template.xlsx"),
            key="template",
            tip=say("A workbook to fill in, with an explanation on each header."),
        )
    arrival.ask(workspace)


def _paste_form(workspace: Workspace, count: int) -> None:
    def pasted() -> None:
        text, table = (st.session_state[f"{key}_{count}"] for key in ("pasted", "pasted_table"))
        if text.strip():
            arrival.receive(
                workspace,
                say("the pasted cells"),
                say("Pasted tables"),
                [Source.pasted(text)],
                table,
            )

    with st.form(f"paste_form_{count}", border=False, width=460):
        st.text_area(
            say("Cells copied from a spreadsheet, with their header row"),
            key=f"pasted_{count}",
            height=160,
        )
        st.selectbox(
            say("They replace the table"),
            TABLE_NAMES,
            format_func=say,
            index=None,
            placeholder=say("Tell it from the headers"),
            key=f"pasted_table_{count}",
        )
        st.form_submit_button(say("Use these cells"), type="primary", on_click=pasted)


def _files_given(workspace: Workspace, count: int) -> None:
    if count != st.session_state["uploads"]:
        return  # The browser has sent an earlier upload again.
    files = st.session_state[f"files_{count}"]
    if sources := [Source(file.name, file.getvalue()) for file in files]:
        name = wording.short_listing([source.name for source in sources])
        title = wording.short_listing([PurePath(source.name).stem for source in sources])
        arrival.receive(workspace, name, title, sources)
