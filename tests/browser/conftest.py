import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import SCREEN, Dashboard
from tests.browser.server import Server, launch_browser


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        browser = launch_browser(playwright)
        if browser is None:
            report = pytest.fail if os.environ.get("CI") else pytest.skip
            report("The browser tests need Chrome, Edge or Chromium, and none is installed.")
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def context(browser):
    """One for all tests, so that the browser loads the dashboard's scripts only once."""
    return browser.new_context(viewport=SCREEN, permissions=["clipboard-read", "clipboard-write"])


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as server:
        yield server
    assert "Traceback" not in (log := server.log.read_text(errors="replace")), log


@pytest.fixture
def open_tab(context, server, tmp_path):
    """Opens a tab on an address. No tab may ask another host for anything."""
    tabs = []

    def open_tab(url):
        # A tab that has run the dashboard before loads it in half the time.
        page = context.pages[len(tabs)] if len(tabs) < len(context.pages) else context.new_page()
        tabs.append(Dashboard(page, url, tmp_path))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.page.goto(f"{server.url}/_stcore/health")
    assert {host for tab in tabs for host in tab.hosts} <= {"127.0.0.1", None}


@pytest.fixture
def app(server, open_tab):
    """A fresh tab, with the hospital case planned."""
    return open_tab(server.url)
