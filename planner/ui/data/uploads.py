"""Bringing tables in: files, pasted cells, a sample or the template."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

import streamlit as st

from planner.reports.notice import Severity
from planner.storage import Draft
from planner.tables import (
    FILE_TYPES,
    TABLE_NAMES,
    Choices,
    InputError,
    Reading,
    Source,
    read,
    template_workbook,
)
from planner.ui import plans_menu
from planner.ui.data import editor
from planner.ui.workbook_button import workbook_button
from planner.ui.workspace import Message, Workspace


@dataclass(frozen=True)
class Upload:
    """The last one, kept so that it can be read again with corrections.

    `onto` is what was in the editor before it, and `link` the plan that it went into. `title`
    names the plan that it will start if it is whole, and is empty once it has started one.
    """

    name: str
    sources: Sequence[Source]
    table: str | None
    onto: Draft
    title: str
    link: str = ""
    reading: Reading | None = None


def show(workspace: Workspace) -> None:
    # A new key empties the widgets after each upload, so the same file can be given again.
    count = st.session_state.setdefault("uploads", 0)
    with st.container(horizontal=True, vertical_alignment="center", key="bring_in"):
        st.file_uploader(
            "Upload a workbook or CSV files",
            type=list(FILE_TYPES),
            accept_multiple_files=True,
            key=f"files_{count}",
            label_visibility="collapsed",
            on_change=_files_given,
            args=(workspace, count),
        )
        with st.popover("Paste cells", icon=":material/content_paste:", key=f"paste_{count}"):
            _paste_form(workspace, count)
        with st.popover("Start from", icon=":material/add:", key=f"start_{workspace.saved.link}"):
            plans_menu.starters(workspace, "data")
        workbook_button(
            "Template",
            template_workbook,
            "Supply Planner template.xlsx",
            key="template",
            tip="A workbook to fill in, with an explanation on each header.",
        )


def last_upload(workspace: Workspace) -> Upload | None:
    upload: Upload | None = st.session_state.get("upload")
    return upload if upload and upload.link == workspace.saved.link else None


def read_again(workspace: Workspace, upload: Upload, choices: Choices) -> None:
    workspace.keep_choices(choices)
    _read(workspace, upload, f"Corrected how {upload.name} is read")


def _paste_form(workspace: Workspace, count: int) -> None:
    def pasted() -> None:
        text, table = (st.session_state[f"{key}_{count}"] for key in ("pasted", "pasted_table"))
        if text.strip():
            _take(workspace, "the pasted cells", "Pasted tables", [Source.pasted(text)], table)

    with st.form(f"paste_form_{count}", border=False, width=460):
        st.text_area(
            "Cells copied from a spreadsheet, with their header row",
            key=f"pasted_{count}",
            height=160,
        )
        st.selectbox(
            "They replace the table",
            TABLE_NAMES,
            index=None,
            placeholder="Tell it from the headers",
            key=f"pasted_table_{count}",
        )
        st.form_submit_button("Use these cells", type="primary", on_click=pasted)


def _files_given(workspace: Workspace, count: int) -> None:
    if count != st.session_state["uploads"]:
        return  # The browser has sent an earlier upload again.
    files = st.session_state[f"files_{count}"]
    if sources := [Source(file.name, file.getvalue()) for file in files]:
        if len(sources) == 1:
            _take(workspace, sources[0].name, PurePath(sources[0].name).stem, sources)
        else:
            _take(workspace, f"{len(sources)} files", "Uploaded tables", sources)


def _take(
    workspace: Workspace, name: str, title: str, sources: list[Source], table: str | None = None
) -> None:
    st.session_state["uploads"] += 1
    onto = workspace.state.draft or Draft(workspace.state.tables)
    _read(workspace, Upload(name, sources, table, onto, title), f"Uploaded {name}")


def _read(workspace: Workspace, upload: Upload, label: str) -> None:
    try:
        reading = read(
            upload.sources, onto=upload.onto.tables, choices=workspace.choices(), table=upload.table
        )
    except InputError as error:
        workspace.message = Message(f"{error} Your tables are as they were.", Severity.SERIOUS)
        return
    link = workspace.saved.link
    workspace.submit(
        Draft(reading.tables, upload.title if reading.is_whole else upload.onto.title), label
    )
    if workspace.saved.link != link:
        upload = replace(upload, title="", onto=Draft(upload.onto.tables))
    st.session_state["upload"] = replace(upload, link=workspace.saved.link, reading=reading)
    errors = [fault for fault in workspace.faults(reading.tables) if fault.is_error]
    editor.turn_to(errors, only_faults=False, otherwise=reading.replaced)
