"""Whom the server answers and what it says at start, through undocumented parts of Streamlit."""

import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose
from streamlit.cli_util import open_browser
from streamlit.url_util import get_hostname
from streamlit.web.server import server_util
from streamlit.web.server.starlette.starlette_websocket import is_host_allowed

from planner.ui.language import language_for
from planner.words import say, speaking
from planner.words.languages import LANGUAGE_VARIABLE

_THIS_COMPUTER = ("localhost", "127.0.0.1")
_UNKNOWN_NAME = (
    "Supply Planner does not answer to the name in this address. "
    "Whoever runs it can allow the name with --name."
)


def known_names_only(app: ASGIApp) -> ASGIApp:
    """Streamlit itself checks the Host of WebSockets only.

    And before it refuses an Origin, it asks a site on the internet for this computer's address.
    """

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        answer = app
        if scope["type"] == "http" and not is_host_allowed(Headers(scope=scope).get("host")):
            answer = PlainTextResponse(_UNKNOWN_NAME, status_code=403)
        elif scope["type"] == "websocket" and not _is_origin_known(Headers(scope=scope)):
            answer = WebSocketClose()
        await answer(scope, receive, send)

    return guarded


@asynccontextmanager
async def announced(_: object) -> AsyncIterator[None]:
    """In place of Streamlit's welcome, which advertises, and may look up the external address."""
    host = server_util.get_display_address(st.get_option("server.address") or "localhost")
    url = server_util.get_url(f"[{host}]" if ":" in host else host)
    names = [name for name in st.get_option("server.allowedHosts") if name != host]
    with speaking(language_for(os.environ.get(LANGUAGE_VARIABLE, ""), "")):
        print(say("Supply Planner is running at {url} (Ctrl-C stops it).", url=url), flush=True)
        if names:
            print(say("It also answers to: {names}", names=", ".join(names)), flush=True)
    if not st.get_option("server.headless"):
        open_browser(url)
    yield


def _is_origin_known(headers: Headers) -> bool:
    """Whether Streamlit would accept it without looking anything up."""
    origin = headers.get("origin")
    if origin is None or not st.get_option("server.enableCORS"):
        return True
    listed = [st.get_option("browser.serverAddress"), *server_util.allowlisted_origins()]
    known = {*_THIS_COMPUTER, *filter(None, map(get_hostname, listed))}
    try:
        return urlsplit(origin).netloc == headers.get("host") or get_hostname(origin) in known
    except ValueError:
        return False
