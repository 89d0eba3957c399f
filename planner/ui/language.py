"""Each visitor's language: the one they chose, or else their browser's.

It is fixed for a session. The switch is a link that loads the page again, so no widget has to
survive a change of its labels.
"""

import json
import os
from contextlib import suppress
from dataclasses import dataclass
from html import escape
from urllib.parse import urlencode
from weakref import WeakValueDictionary

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from planner.words import ENGLISH, UnknownLanguageError, current, known, say
from planner.words.languages import LANGUAGE_VARIABLE, base_of, by_default, own_name, tag_of

_PARAMETER = "language"
_COOKIE = "supply_planner_language"
_COOKIE_SECONDS = 400 * 24 * 3600


@dataclass(frozen=True)
class _Visitor:
    language: str
    has_chosen: bool


# Callbacks and fragments run without the page around them, so the language goes by the session.
_visitors: WeakValueDictionary[str, _Visitor] = WeakValueDictionary()


def greet() -> None:
    """Before anything is said in a run."""
    if "visitor" not in st.session_state:
        chosen = st.query_params.pop(_PARAMETER, None) or st.context.cookies.get(_COOKIE)
        accepted = st.context.headers.get("Accept-Language") or ""
        chosen = chosen if isinstance(chosen, str) else ""
        language = language_for(chosen or os.environ.get(LANGUAGE_VARIABLE, ""), accepted)
        st.session_state["visitor"] = _Visitor(language, bool(chosen))
    if context := get_script_run_ctx():
        _visitors[context.session_id] = st.session_state["visitor"]
    by_default(_of_this_session)


def language_for(chosen: str, accepted: str) -> str:
    """`accepted` is an Accept-Language header. A choice takes its region from there."""
    browser = _known_tags([each.partition(";")[0] for each in accepted.split(",")])
    for tag in _known_tags([chosen]):
        return next((each for each in browser if base_of(each) == tag), tag)
    return browser[0] if browser else ENGLISH


def switch(link: str) -> None:
    def anchor(language: str) -> str:
        query = urlencode(({"plan": link} if link else {}) | {_PARAMETER: language})
        mark = ' aria-current="true"' * (language == base_of(current()))
        return f'<a href="?{escape(query)}" lang="{language}"{mark}>{own_name(language)}</a>'

    anchors = "".join(map(anchor, known()))
    label = escape(say("Language"))
    st.sidebar.container(key="languages").html(f'<nav aria-label="{label}">{anchors}</nav>')


def script() -> str:
    """Remembers a choice, and has Streamlit's grids and its uploader follow the language."""
    visitor: _Visitor = st.session_state["visitor"]
    tag = json.dumps(visitor.language)
    lines = [
        f"document.documentElement.lang = {tag};",
        f"Object.defineProperty(navigator, 'languages', {{value: [{tag}], configurable: true}});",
    ]
    labels = {
        "upload": say("Choose files"),
        "upload-hint": say("or drop a workbook or CSV files here"),
    }
    for name, label in labels.items():
        quoted = json.dumps(json.dumps(label, ensure_ascii=False))
        lines.append(f"document.documentElement.style.setProperty('--sp-{name}', {quoted});")
    if visitor.has_chosen:
        cookie = f"{_COOKIE}={visitor.language}; max-age={_COOKIE_SECONDS}; path=/; samesite=lax"
        lines.append(f"document.cookie = {json.dumps(cookie)};")
    return "\n".join(lines)


def _known_tags(names: list[str]) -> list[str]:
    tags = []
    for name in filter(None, names):
        with suppress(UnknownLanguageError):
            tags.append(tag_of(name))
    return tags


def _of_this_session() -> str | None:
    context = get_script_run_ctx(suppress_warning=True)
    visitor = _visitors.get(context.session_id) if context else None
    return visitor.language if visitor else None
