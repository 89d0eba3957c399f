"""The tab's workspace, and the link in the address bar that leads back to it."""

import os
from functools import cache
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import streamlit as st

from planner.reports.notice import Severity
from planner.samples import HOSPITAL
from planner.storage import FOLDER_VARIABLE, StorageError, Store, database_path
from planner.ui.text import callout
from planner.ui.workspace import Workspace, sample_state

SHARED_VARIABLE = "SUPPLY_PLANNER_SHARED"
_LINK = "plan"
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")


def current_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = _new_workspace()
    workspace: Workspace = st.session_state["workspace"]
    return workspace


def warn_of_storage_trouble() -> None:
    if trouble := st.session_state.get("storage_trouble"):
        remedy = f"Mend that, or set {FOLDER_VARIABLE} to another folder, and start again."
        callout(
            f"Your work is kept only until the server stops. {trouble} {remedy}", Severity.CRITICAL
        )


def show_link(workspace: Workspace) -> None:
    """Only a bound widget's query parameter outlives a page switch, so a hidden one holds it.

    It has to be drawn outside the pages, where it is the same widget on all of them.
    """
    link = workspace.saved.link if workspace.is_saved else ""
    if st.session_state.get(_LINK) != link:
        st.session_state[_LINK] = link
    st.sidebar.text_input("Link to this plan", key=_LINK, bind="query-params")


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
    try:
        store = Store(database_path())
    except StorageError as error:
        st.session_state["storage_trouble"] = str(error)
        store = Store(Path(_stand_in_folder().name) / "plans.sqlite")
    workspace = Workspace(store, sample_state(HOSPITAL), shared=_is_shared())
    if link := st.query_params.get(_LINK):
        workspace.open(link)
    return workspace


@cache
def _stand_in_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="supply-planner-")
