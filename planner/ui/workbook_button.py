"""A button that makes a workbook when it is clicked, and downloads it."""

import logging
from collections.abc import Callable
from itertools import count
from typing import Literal

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

DOWNLOAD_ICON = ":material/download:"
_EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FILES_KEPT = 8
_files_made = count()


def workbook_button(
    label: str,
    make: Callable[[], bytes],
    file_name: str,
    *,
    key: str,
    tip: str | None = None,
    kind: Literal["primary", "secondary"] = "secondary",
    width: Literal["content", "stretch"] = "content",
) -> None:
    st.download_button(
        label,
        lambda: _kept(make(), file_name),
        file_name=file_name,
        mime=_EXCEL_TYPE,
        key=key,
        help=tip,
        on_click="ignore",
        icon=DOWNLOAD_ICON,
        type=kind,
        width=width,
    )


def _kept(data: bytes, file_name: str) -> bytes:
    """Streamlit would drop the file once any two page runs or progress polls have ended.

    That can be before the browser has fetched it. The same bytes and name, added outside any
    session, are the same file to Streamlit, and stay until a later download takes their place.
    """
    place = f"workbook {next(_files_made) % _FILES_KEPT}"

    def is_news(record: logging.LogRecord) -> bool:
        return "missing ScriptRunContext" not in record.getMessage()

    log = logging.getLogger(get_script_run_ctx.__module__)
    log.addFilter(is_news)
    try:
        files = runtime.get_instance().media_file_mgr
        files.add(data, _EXCEL_TYPE, place, file_name, is_for_static_download=True)
    finally:
        log.removeFilter(is_news)
    return data
