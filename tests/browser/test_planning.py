"""Each page's main task."""

import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from planner.loading import load
from planner.optimize import solve
from planner.samples import HOSPITAL

OPTIMUM = "26,463,352"


def test_upload_edit_slider_download(app):
    app.expect_figure("Total cost", OPTIMUM)
    app.go("Data")
    app.upload(*HOSPITAL.path.glob("*.csv"), answer="Start a new plan")
    app.edit_cell(0, "Safety stock", 70)
    app.edit_cell(1, "Safety stock", 1)
    app.go("Plan")
    app.slider("Budget").press("ArrowLeft")
    app.expect_text("Set the budget to")
    app.settle()
    budget = float(app.limit_box("Budget").input_value())
    cost = app.figure("Total cost").inner_text()

    path = app.download()
    assert "Summary" in load_workbook(path).sheetnames
    problem = load(path)
    assert [item.safety_stock for item in problem.items[:3]] == [70, 1, 57]
    assert problem.budget == budget < 27_048_505
    assert f"{solve(problem).total_cost:,.0f}" == cost != OPTIMUM

    # The click on Download is what commits this figure.
    app.limit_box("Budget").fill("26900000")
    assert load(app.download()).budget == 26_900_000


def test_a_download_is_still_there_when_the_browser_comes_late_for_it(app, server):
    app.go("Data")
    addresses = []
    app.page.on("download", lambda download: addresses.append(download.url))
    files = [app.download(button).read_bytes() for button in ("Download order plan", "Template")]
    # Streamlit clears unused files away at the end of each run of a page.
    for page in ("Plan", "Stock", "Plan"):
        app.go(page)
    answers = [app.page.request.get(address) for address in addresses]
    assert [answer.status for answer in answers] == [200, 200]
    assert [answer.body() for answer in answers] == files
    assert "ScriptRunContext" not in server.log.read_text(errors="replace")


_HOLD_NEXT_MESSAGE = """() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        WebSocket.prototype.send = send;
        const copy = message.slice();
        window.sendHeld = () => this.send(copy);
    };
}"""


@pytest.mark.parametrize("button", ["Download order plan", "Template"])
def test_a_click_on_download_counts_though_the_page_is_redrawn_before_it_arrives(app, button):
    app.go("Data")
    app.page.evaluate(_HOLD_NEXT_MESSAGE)
    app.button(button).click()
    app.page.wait_for_function("'sendHeld' in window")
    for budget in (26_900_000, 26_800_000):
        app.set_limit("Budget", budget)
    with app.page.expect_download() as started:
        app.page.evaluate("window.sendHeld()")
    with started.value.path().open("rb") as file:
        assert "Input data" in load_workbook(file).sheetnames


def test_sliders_ration_say_what_works_and_follow_to_other_pages(app):
    app.expect_text("Least that works: 26,003,621")
    app.set_limit("Budget", 25_000_000)
    app.expect_text("The budget is 1,003,621 too small.")
    app.go("Stock")
    expect(app.limit_box("Budget")).to_have_value("25000000")
    expect(app.slider("Demand")).to_have_value("100")
    app.page.get_by_role("button", name="Short", exact=True).click()
    app.settle()
    app.page.locator(".scatterlayer .point").first.hover(force=True)
    expect(app.page.locator(".hovertext")).to_be_visible()
    app.page.mouse.down()
    app.page.mouse.up()
    app.expect_text("Ledger")
    app.expect_text(re.compile(r"^Item \d+ runs short"))

    app.click("Least that works: 26,003,621")
    app.expect_text("Every item meets its service level")
    app.click("Reset all sliders")
    app.go("Plan")
    app.set_limit("Warehouse", 4_495_000)
    app.expect_figure("Total cost", "26,470,906")
    app.expect_text("+7,554")


def test_an_order_line_is_changed_forbidden_and_released(server, open_tab):
    app = open_tab(f"{server.url}/orders")
    app.select_cell(2, "Item", app.table())
    expect(app.page.get_by_label("Units", exact=True)).to_have_value("123")
    app.type("Units", 133)
    app.click("Lock at these units")
    # Ten units more are held for one period, at 44 each.
    app.expect_text("in period 1 at 133 units. The total cost is up 440.")
    app.expect_text("locked at 133 units")

    app.type("Units", 9999)
    app.click("Lock at these units")
    app.expect_text("Nothing was changed.")
    app.click("Forbid this line")
    app.expect_text("Item 3 runs short in period 1")
    app.click("Release")
    app.expect_text("Every item meets its service level")


def test_another_sample_opens_with_its_own_sliders_and_survives_a_refresh(server, open_tab):
    app = open_tab(f"{server.url}/orders")
    app.choose("Split the budget", "Split by quarter")
    app.expect_text("Split by quarter (3 periods). The total cost")
    app.open_sample("District store")
    app.go("Stock")
    app.tab("What will expire")
    assert "Doxycycline" in str(app.cells(app.table()))
    app.refresh()
    app.expect_text("Snake antivenom")
    expect(app.button("Undo")).to_be_disabled()


def test_what_if_draws_the_curve_and_compares_scenarios(server, open_tab):
    app = open_tab(f"{server.url}/what_if")
    app.expect_text("of budget would not lower the cost")
    curve = app.cells(app.table())
    assert (float(curve[0][0]), len(curve) >= 9) == (0, True)

    app.tab("Scenarios")
    app.type("Scenario name", "As given")
    app.set_limit("Budget", 26_200_000)
    expect(app.table()).to_contain_text("26,200,000")
    app.expect_text("Order lines that differ")
    assert ["Total cost", "26,662,918", OPTIMUM] in app.cells(app.table())
    assert all(line[-1] != line[-2] for line in app.cells(app.table(1)))
    app.click("As given")
    app.page.get_by_role("menuitem", name="Make it the present plan").click()
    expect(app.limit_box("Budget")).to_have_value("27048505")


def test_cancel_gives_the_best_plan_so_far(app):
    app.open_sample("District store")
    app.set_limit("Budget", 260_000)
    app.page.get_by_role("combobox", name="Split the budget").click()
    app.page.get_by_role("option", name="Split by period").click()
    app.click("Cancel")
    app.expect_text("The search was cut short. This is the best plan so far.")
    expect(app.button("Plan again")).to_be_visible()
    expect(app.button("Download order plan")).to_be_enabled()


def test_a_plan_is_shown_during_a_slow_proof_which_cancel_ends(app):
    app.page.get_by_role("combobox", name="Split the budget").click()
    app.page.get_by_role("option", name="Split by period").click()
    app.expect_text("Still looking for a cheaper plan")
    expect(app.figure("Cheapest plan")).to_contain_text("Within 0.0")
    app.click("Cancel")
    app.expect_text("The search was cut short. This is the best plan so far.")
    assert len(load(app.download()).period_budgets) == 8
