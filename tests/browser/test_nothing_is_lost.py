"""A refresh, a killed server, two tabs, and a server that others can reach."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.server import Server

# A busy server can stall anywhere. This one does between a widget's new value and its callback.
STALLING = """
import os, time
from streamlit.runtime.state import SessionState

take_in = SessionState.set_widgets_from_proto

def stalling(state, widgets):
    take_in(state, widgets)
    if os.path.exists("stall") and any("77" in each.string_value for each in widgets.widgets):
        os.rename("stall", "stalled")
        while os.path.exists("stalled"):
            time.sleep(0.01)

SessionState.set_widgets_from_proto = stalling
"""


def expect_budget(app, amount):
    expect(app.limit_box("Budget")).to_have_value(str(amount))


def test_work_survives_a_refresh_and_a_killed_server(open_tab, tmp_path):
    with Server(tmp_path) as server:
        # A link to a page must work even as the server's very first visit.
        app = open_tab(f"{server.url}/data")
        app.edit_cell(0, "Safety stock", 77)
        app.set_limit("Budget", 26_900_000)
        app.go("What if")
        app.tab("Scenarios")
        app.type("Scenario name", "Kept")
        app.expect_text("Order lines that differ")
        app.settle()
        app.page.go_back()
        expect(app.page.get_by_role("heading", level=1)).to_have_text("Data")
        app.settle()
        app.refresh()
        expect_budget(app, 26_900_000)
        assert "77" in app.cells()[0]
        app.set_limit("Budget", 26_800_000)

        server.kill()
        server.environment["SUPPLY_PLANNER_SHARED"] = "1"
        server.start()
        # With no refresh, the tab finds the server again and the first click counts.
        app.expect_no_text("Set the budget to")
        app.settle()
        expect_budget(app, 26_800_000)
        assert "77" in app.cells()[0]
        app.click("Undo")
        expect_budget(app, 26_900_000)
        app.go("What if")
        app.tab("Scenarios")
        app.expect_text("Kept")

        # The server is now shared, and a visitor without the link is shown no plan.
        visitor = open_tab(f"{server.url}/orders")
        visitor.open_plans_menu()
        visitor.expect_text("lists no plans")
        visitor.expect_no_text("Saved plans")
        visitor.expect_no_text("Continue with it")


def test_no_edit_or_click_is_lost_while_the_server_is_busy_with_the_one_before(open_tab, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(STALLING)
    with Server(tmp_path, PYTHONPATH=str(tmp_path)) as server:
        app = open_tab(f"{server.url}/data")
        warehouse = app.limit_box("Warehouse").input_value()
        app.set_limit("Warehouse", 6_000_000)
        app.start_editing(0, "Safety stock", 77)
        (tmp_path / "stall").touch()
        app.page.keyboard.press("Enter")
        for _ in range(600):
            if (tmp_path / "stalled").exists():
                break
            app.page.wait_for_timeout(100)
        app.page.locator(".st-key-reset_storage button").filter(visible=True).click()
        app.page.wait_for_timeout(1000)
        app.limit_box("Budget").fill("26900000")
        app.limit_box("Budget").press("Enter")
        app.page.wait_for_timeout(1000)
        (tmp_path / "stalled").unlink()
        app.settle(1000)
        app.refresh()
        expect_budget(app, 26_900_000)
        assert "77" in app.cells()[0]
        assert app.limit_box("Warehouse").input_value() == warehouse != "6000000"


def test_two_tabs_share_one_plan_and_plans_are_reopened_and_deleted(server, open_tab):
    app = open_tab(f"{server.url}/orders")
    app.open_plans_menu()
    app.type("Name of this plan", "Two tabs")
    app.page.keyboard.press("Escape")
    assert urlsplit(app.page.url).query.startswith("plan=")
    other = open_tab(app.page.url)
    other.set_limit("Budget", 27_000_000)

    app.expect_text("This plan was changed in another tab.")
    app.set_limit("Warehouse", 6_000_000)
    other.refresh()
    assert app.page.url == other.page.url
    expect_budget(app, 27_000_000)
    expect(other.limit_box("Warehouse")).to_have_value("6000000")

    app.open_sample("Hospital case")
    expect(app.button("Undo")).to_be_disabled()
    app.open_plans_menu()
    app.page.locator("[class*=st-key-open_] button:enabled").first.click()
    expect_budget(app, 27_000_000)
    app.open_plans_menu()
    link = urlsplit(app.page.url).query.removeprefix("plan=")
    app.page.locator(f"[class*='st-key-delete_{link}'] button").first.dblclick(delay=300)
    app.settle()
    app.expect_text("Two tabs · open now")
    app.click("Delete for good")
    app.expect_no_text("Two tabs")
