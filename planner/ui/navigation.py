"""The list of pages, and running the one that was asked for."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

_HERE = Path(__file__).parent
_PAGES = (
    ("plan", "Plan", "dashboard"),
    ("data", "Data", "table"),
    ("stock", "Stock", "inventory_2"),
    ("orders", "Orders", "receipt_long"),
    ("what_if", "What if", "tune"),
    ("demand", "Demand", "show_chart"),
    ("risk", "Risk", "shield"),
)
_routed = ContextVar("routed", default=False)


def route() -> None:
    context = get_script_run_ctx()
    if context is None:
        raise SystemExit("Start the dashboard with: python run.py")
    folder = Path(context.main_script_path).resolve().parent / "pages"
    st.set_page_config(page_icon=_HERE / "logo.svg", layout="wide", initial_sidebar_state=300)
    pages = [
        st.Page(folder / f"{file}.py", title=title, icon=f":material/{icon}:")
        for file, title, icon in _PAGES
        if (folder / f"{file}.py").exists()
    ]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · Supply Planner")
    st.logo(_HERE / "logo.svg")
    st.html(_HERE / "style.css")
    token = _routed.set(True)
    try:
        page.run()
    finally:
        _routed.reset(token)


def ensure_routed() -> None:
    """On a fresh server, Streamlit runs a linked file in pages/ without app.py."""
    if not _routed.get():
        route()
        st.stop()
