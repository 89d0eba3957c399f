"""The tab's workspace, and the link in the address bar that leads back to it."""

import os
from ipaddress import ip_address
from urllib.parse import urlsplit

import streamlit as st

from planner.reports.notice import Severity
from planner.samples import HOSPITAL
from planner.storage import FOLDER_VARIABLE, Store, database_path
from planner.tables import adjust, tables_workbook
from planner.ui.text import callout
from planner.ui.workbook_button import workbook_button
from planner.ui.workspace import Workspace, sample_state
from planner.words import say, sentences

SHARED_VARIABLE = "SUPPLY_PLANNER_SHARED"
_LINK = "plan"
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = _new_workspace()
    workspace: Workspace = st.session_state["workspace"]
    return workspace


def warn_of_storage_trouble(workspace: Workspace) -> None:
    if not (trouble := workspace.saving.trouble):
        return
    text = say("Your work is kept only until the server stops.")
    if workspace.awaited and not workspace.is_saved:
        text = say("Your plan cannot be opened now, so this is the sample. Keep this page's link.")
    detail = sentences(
        trouble,
        say(
            "The file is left as it is, and saving goes on as soon as it can be used. If it is "
            "damaged, move it away or set {variable} to another folder.",
            variable=FOLDER_VARIABLE,
        ),
    )
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        callout(text, Severity.CRITICAL, detail)
        workbook_button(
            say("Download your tables"),
            lambda: tables_workbook(adjust(workspace.edited, workspace.state.sliders)),
            say("Supply Planner tables.xlsx"),
            key="rescue",
            tip=say("Upload this workbook later to go on where you are now."),
        )


def show_link(workspace: Workspace) -> None:
    """Only a bound widget's query parameter outlives a page switch, so a hidden one holds it.

    It has to be drawn outside the pages, where it is the same widget on all of them.
    """
    if st.session_state.get(_LINK) != workspace.link:
        st.session_state[_LINK] = workspace.link
    st.sidebar.text_input(say("Link to this plan"), key=_LINK, bind="query-params")


def is_this_computer(host: str | None) -> bool:
    try:
        return host == "localhost" or ip_address(host or "").is_loopback
    except ValueError:
        return False


def _is_shared() -> bool:
    """Whether others may reach this server, directly or through a proxy."""
    return (
        os.environ.get(SHARED_VARIABLE, "") not in ("", "0")
        or not is_this_computer(st.get_option("server.address"))
        or not is_this_computer(urlsplit(st.context.url or "//localhost").hostname)
        or any(header in st.context.headers for header in _PROXY_HEADERS)
    )


def _new_workspace() -> Workspace:
    store = Store(database_path(), lazy=True)
    workspace = Workspace(store, sample_state(HOSPITAL), shared=_is_shared())
    if link := st.query_params.get(_LINK):
        workspace.open(link)
    return workspace
