"""Uploading, correcting, pasting and editing."""

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from planner.loading import load
from planner.samples import HOSPITAL

MARKUP = "**b** <i>x</i> ![p](/p.png) www.example.org a@example.org :red[r] :smile: $x$ -> y"


@pytest.fixture
def app(server, open_tab):
    return open_tab(f"{server.url}/data")


def test_a_faulty_upload_names_its_cell_keeps_the_plan_and_is_mended_in_the_editor(app, tmp_path):
    faulty = tmp_path / "input_data.csv"
    text = (HOSPITAL.path / "input_data.csv").read_text()
    faulty.write_text(text.replace("1980,1,437", "1980,0,437"))
    damaged = tmp_path / "damaged.xlsx"
    damaged.write_bytes(b"PK\x03\x04 and no more")
    app.upload(damaged)
    app.expect_text("Your tables are as they were.")
    app.upload(faulty)
    app.expect_text("Input data, row 4: Pack size is 0.")
    app.go("Plan")
    app.expect_text("Your latest tables have 1 fault")
    app.expect_figure("Total cost", "26,463,352")

    app.go("Data")
    app.click("Input data, row 4")
    assert app.cells()[0][:3] == ["4", "3", "0"]
    app.edit_cell(0, "Pack size", 1)
    app.expect_no_text("to mend")
    app.click("Undo")
    app.expect_text("Pack size is 0.")
    assert "Input data" in load_workbook(app.download("Template")).sheetnames


def test_quick_typing_and_a_pasted_class_reach_the_plan(app):
    app.select_cell(0, "Safety stock")
    app.type_down(list(range(101, 111)))
    app.show_table("VED")
    app.page.evaluate("navigator.clipboard.writeText('V\\ndesirable')")
    app.select_cell(0, "VED")
    app.page.keyboard.press("ControlOrMeta+V")
    app.expect_text("Edited VED.")
    items = load(app.download()).items
    assert [item.safety_stock for item in items[:10]] == list(range(101, 111))
    assert [item.ved for item in items[:2]] == ["Vital", "Desirable"]


def test_no_cell_is_lost_where_timers_run_later_than_the_next_key(app):
    app.select_cell(0, "Safety stock")
    app.page.evaluate("""() => {
        const onTime = window.setTimeout;
        window.setTimeout = (call, ms, ...rest) => onTime(call, Math.max(ms ?? 0, 100), ...rest);
    }""")
    for figure in (201, 202, 203):
        app.page.keyboard.type("2")
        app.page.wait_for_timeout(800)
        app.type_down([str(figure)[1:]])
    assert [item.safety_stock for item in load(app.download()).items[:3]] == [201, 202, 203]


def fetched_slowly(route):
    wait = "await new Promise(resolve => setTimeout(resolve, 3000));"
    route.fulfill(body=wait + route.fetch().text(), content_type="text/javascript")


def test_no_key_is_lost_while_the_first_box_is_fetched_slowly(app):
    with app.page.route("**/data-grid-overlay-editor*", fetched_slowly):
        app.select_cell(0, "Safety stock")
        app.type_down([77, 88])
        expect(app.editor.locator("tbody tr").nth(1)).to_contain_text("88")
    app.settle(500)
    assert [item.safety_stock for item in load(app.download()).items[:2]] == [77, 88]


def test_a_browser_that_draws_no_frames_holds_back_no_enter(app):
    app.select_cell(0, "Safety stock")
    app.page.evaluate("() => { window.requestAnimationFrame = () => 0; }")
    app.page.keyboard.press("Enter")
    app.cell_box.fill("77")
    app.page.keyboard.press("Enter")
    expect(app.cell_box).to_have_count(0, timeout=20_000)
    app.set_limit("Budget", 26_900_000)
    expect(app.button("Reset")).to_be_enabled()
    app.refresh()
    expect(app.limit_box("Budget")).to_have_value("26900000")
    assert "77" in app.cells()[0]


def test_keys_are_not_held_for_a_box_that_a_click_has_called_off(app):
    with app.page.route("**/data-grid-overlay-editor*", fetched_slowly):
        app.select_cell(0, "Safety stock")
        app.page.keyboard.press("Enter")
        app.click_row(app.editor, 1, 55)
        app.page.keyboard.press("ArrowDown")
        selected = app.editor.locator("td[aria-selected=true]")
        expect(selected).to_have_id("glide-cell-1-2", timeout=20_000)


def test_a_correction_is_kept_for_the_next_file(app, server, open_tab, tmp_path):
    lots = tmp_path / "stock.csv"
    lots.write_text("Item,Lot,Zork\n1,A,11\n")
    app.upload(lots)
    app.choose("Which column has the Quantity for Stock?", "Zork")
    app.expect_no_text("to mend")

    later = open_tab(f"{server.url}/data")
    lots.write_text("Item,Lot,Zork\n2,B,12\n")
    later.upload(lots)
    assert [lot.quantity for lot in load(later.download()).items[1].lots] == [12]
    later.tab("Check or correct columns")
    later.choose("Column B is", "Ignore")
    expect(later.editor.locator("tbody")).not_to_contain_text("B")


def test_cells_are_pasted_and_rows_removed_and_the_rationing_order_is_set(app):
    app.page.evaluate("navigator.clipboard.writeText('13,75\\n2,5')")
    app.select_cell(0, "Inventory cost")
    app.page.keyboard.press("ControlOrMeta+V")
    app.expect_text("Edited Input data. The total cost is down")

    app.click("Paste cells")
    app.page.get_by_label("Cells copied").fill("From\tTo\tAmount\n1\t4\t9\n5\t8\t20000000")
    app.click("Use these cells")
    app.click("Update this plan")
    app.expect_text("The budget for periods 1 to 4 is")
    app.settle()
    app.remove_row(0)
    app.show_table("Settings")
    app.page.locator(".st-key-move_up_2 button").click()
    app.expect_text("2. Vital safety stock")

    problem = load(app.download())
    assert [item.holding_cost for item in problem.items[:3]] == [13.75, 2.5, 44]
    assert [(budget.first, budget.amount) for budget in problem.period_budgets] == [(5, 20_000_000)]
    assert str(problem.rationing_order[1]) == "Vital safety stock"


def test_the_editor_stays_in_place_when_a_long_verdict_arrives(app):
    # The first change takes away the offer to open the last plan.
    app.set_limit("Budget", 30_000_000)
    top = app.editor.bounding_box()["y"]
    app.set_limit("Budget", 0)
    app.expect_text("21 items are short (0 before)")
    app.settle()
    assert app.editor.bounding_box()["y"] == top


def test_markup_in_users_text_stays_text(app, tmp_path):
    files = {
        "input_data.csv": f"Item,Name,Supplier,Price,Lead time\n=1+1,{MARKUP},{MARKUP},2,1\n",
        "demand.csv": "Item,1,2\n=1+1,5,5\n",
        "settings.csv": f"Setting,Value\nCurrency,{MARKUP}\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    app.upload(*(tmp_path / name for name in files), answer="Start a new plan")
    app.open_plans_menu()
    app.type("Name of this plan", MARKUP)
    app.page.keyboard.press("Escape")
    app.go("Plan")

    app.expect_text(f"Item =1+1 ({MARKUP}) runs short in period 1")
    for label in (app.figure("Total cost"), app.page.get_by_test_id("stPopoverButton").first):
        assert MARKUP in label.inner_text().replace("\u2060", "")
    expect(app.page.locator(".legendtext").first).to_contain_text("**b** <i>x</i>")
    expect(app.page.locator("a[href*=example], img[src*='p.png'], .katex")).to_have_count(0)
    app.table().hover()
    expect(app.table().get_by_label("Search")).to_be_visible()
    expect(app.table().get_by_label("Download as CSV")).to_be_hidden()
