"""Keeps what a download needs for longer than Streamlit would, through its undocumented parts.

requirements.txt therefore holds Streamlit to the minor release that the browser tests passed on.
"""

import logging
from contextlib import suppress
from itertools import count

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

EXCEL_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_OTHER_TYPES = {"pdf": "application/pdf", "zip": "application/zip"}
_FILES_KEPT = 8
_BUTTONS_KEPT = 200  # for each session
_FORMER = "former buttons of "
_files_made = count()


def type_of(file_name: str) -> str:
    return _OTHER_TYPES.get(file_name.rpartition(".")[2], EXCEL_TYPE)


def keep_buttons() -> None:
    """Each page run gives a download button a new id, and would fail a click on the one before."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return
    server, session = runtime.get_instance(), context.session_id
    files = server.media_file_mgr
    # If these parts change, the page must still open.
    with suppress(AttributeError), files._lock:
        in_use = files._files_by_session_and_coord
        drawn = [each for each in in_use[session].values() if each in files._deferred_callables]
        buttons = [*in_use[_FORMER + session], *drawn][-_BUTTONS_KEPT:]
        in_use[_FORMER + session] = {button: button for button in buttons}
        for user in [each for each in in_use if each.startswith(_FORMER)]:
            if not server.is_active_session(user.removeprefix(_FORMER)):
                del in_use[user]


def kept_file(data: bytes, file_name: str) -> bytes:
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
        files.add(data, type_of(file_name), place, file_name, is_for_static_download=True)
    finally:
        log.removeFilter(is_news)
    return data
