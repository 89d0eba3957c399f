"""The list of pages, and running the one that was asked for."""

import gc
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from planner.tables.schema import HISTORY
from planner.tables.site_edits import names_several_sites
from planner.ui import language
from planner.ui.cycle.today import is_run_monthly
from planner.ui.session import current_workspace, show_link
from planner.ui.workspace import Workspace
from planner.words import phrase, say

_HERE = Path(__file__).parent
_PAGES = (
    ("plan", phrase("Plan"), "dashboard"),
    ("data", phrase("Data"), "table"),
    ("stock", phrase("Stock"), "inventory_2"),
    ("orders", phrase("Orders"), "receipt_long"),
    ("sites", phrase("Sites"), "hub"),
    ("order_book", phrase("Order book"), "send"),
    ("next", phrase("Next month"), "event"),
    ("what_if", phrase("What if"), "tune"),
    ("demand", phrase("Demand"), "show_chart"),
    ("risk", phrase("Risk"), "shield"),
    ("backtest", phrase("Back-test"), "history"),
)
# A page stays out of the way of a store that lacks the table it works on.
_NEEDS = {"backtest": HISTORY}
_SECONDS_BETWEEN_LOOKS = 5
_routed = ContextVar("routed", default=False)
# At Python's default of 700, collecting takes a quarter of the time that a large store needs.
_ALLOCATIONS_PER_COLLECTION = 50_000


def route() -> None:
    context = get_script_run_ctx()
    if context is None:
        raise SystemExit("Start the dashboard with: python run.py")
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    folder = Path(context.main_script_path).resolve().parent / "pages"
    st.set_page_config(page_icon=_HERE / "logo.svg", layout="wide", initial_sidebar_state=300)
    language.greet()
    workspace = current_workspace()
    workspace.catch_up()
    unused = {file for file, name in _NEEDS.items() if not workspace.state.tables.row_count(name)}
    if not names_several_sites(workspace.state.tables):
        unused.add("sites")
    if not is_run_monthly(workspace.state.tables):
        unused |= {"order_book", "next"}
    pages = [
        st.Page(
            folder / f"{file}.py",
            title=say(title),
            icon=f":material/{icon}:",
            visibility="hidden" if file in unused else "visible",
        )
        for file, title, icon in _PAGES
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=say("{page} · Supply Planner", page=page.title))
    st.logo(_HERE / "logo.svg")
    st.html(_HERE / "style.css")
    script = (_HERE / "type_ahead.js").read_text(encoding="utf-8")
    st.sidebar.container(key="scripts").html(
        f"<script>{language.script()}\n{script}</script>", unsafe_allow_javascript=True
    )
    language.switch(workspace.link)
    show_link(workspace)
    _watch(workspace)
    token = _routed.set(True)
    try:
        page.run()
    finally:
        _routed.reset(token)


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _watch(workspace: Workspace) -> None:
    """Shows what another tab has changed, and saves once the database can be used again.

    With a timed fragment, a tab also runs again as soon as a stopped server is back. Without one,
    the planner's next change would only start the new session, and be lost.
    """
    context = get_script_run_ctx()
    if context and context.fragment_ids_this_run and workspace.catch_up():
        st.rerun()


def ensure_routed() -> None:
    """On a fresh server, Streamlit runs a linked file in pages/ without app.py."""
    if not _routed.get():
        route()
        st.stop()
