"""A button that makes a workbook when it is clicked, and downloads it."""

from collections.abc import Callable
from typing import Literal

import streamlit as st

from planner import words
from planner.ui.late_downloads import keep_buttons, kept_file, type_of
from planner.words import shown, speaking

DOWNLOAD_ICON = ":material/download:"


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
    language = words.current()

    def made() -> bytes:
        # Streamlit calls this in a thread that belongs to no visitor.
        with speaking(language):
            return kept_file(make(), file_name)

    st.download_button(
        shown(label),
        made,
        file_name=file_name,
        mime=type_of(file_name),
        key=key,
        help=tip,
        on_click="ignore",
        icon=DOWNLOAD_ICON,
        type=kind,
        width=width,
    )
    keep_buttons()
