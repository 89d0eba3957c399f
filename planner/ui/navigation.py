"""The list of pages, and running the one that was asked for."""

import gc
from collections.abc import Callable
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from planner.tables import Tables
from planner.tables.schema import HISTORY, INPUT, OFFERS
from planner.tables.site_edits import names_several_sites
from planner.ui import language
from planner.ui.cycle.today import is_run_monthly
from planner.ui.session import current_workspace, show_link
from planner.ui.workspace import Workspace
from planner.words import phrase, say

_HERE = Path(__file__).parent


class _Page(NamedTuple):
    """It stays out of the menu of a store that has no use for it."""

    file: str
    title: str
    icon: str
    is_of_use: Callable[[Tables], object] = lambda _: True


def _names_suppliers(tables: Tables) -> bool:
    return any(any(tables.contents[name].columns["Supplier"]) for name in (INPUT, OFFERS))


# The jobs of every month are in the bar, in their order. The others are in a menu each.
_MENUS = {
    "": (
        _Page("plan", phrase("Plan"), "dashboard"),
        _Page("stock", phrase("Stock"), "inventory_2"),
        _Page("sites", phrase("Sites"), "hub", names_several_sites),
        _Page("orders", phrase("Orders"), "receipt_long"),
        _Page("order_book", phrase("Order book"), "send", is_run_monthly),
        _Page("next", phrase("Next month"), "event", is_run_monthly),
        _Page("data", phrase("Data"), "table"),
    ),
    phrase("Analyse"): (
        _Page("what_if", phrase("What if"), "tune"),
        _Page("suppliers", phrase("Suppliers"), "local_shipping", _names_suppliers),
        _Page("quantification", phrase("Quantification"), "request_quote"),
        _Page("demand", phrase("Demand"), "show_chart"),
        _Page("risk", phrase("Risk"), "shield"),
        _Page("backtest", phrase("Back-test"), "history", lambda tables: tables.row_count(HISTORY)),
    ),
}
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
    menus = {
        menu and say(menu): [
            st.Page(
                folder / f"{each.file}.py",
                title=say(each.title),
                icon=f":material/{each.icon}:",
                visibility="visible" if each.is_of_use(workspace.state.tables) else "hidden",
            )
            for each in pages
        ]
        for menu, pages in _MENUS.items()
    }
    page = st.navigation(menus, position="top")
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
