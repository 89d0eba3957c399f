import json

import openpyxl
from playwright.sync_api import expect

from planner.loading import load

MONTHS = [f"{year}-{month:02}" for year in (2025, 2026) for month in range(1, 13)]


def column_of(workbook, sheet, name):
    """A column of the download's table, by item."""
    rows = list(openpyxl.load_workbook(workbook)[sheet].values)
    header = next(row for row in rows if "Item" in row and name in row)
    body = rows[rows.index(header) + 1 :]
    return {row[header.index("Item")]: row[header.index(name)] for row in body}


def lines_of_chart(app):
    chart = app.page.locator(".js-plotly-plot").first
    return json.loads(chart.evaluate("chart => JSON.stringify(chart.data.map(t => t.name))"))


def test_a_forecast_is_shown_overridden_and_brought_back(app, tmp_path):
    files = {
        "input_data.csv": "Item,Price\nA,2\n",
        "history.csv": f"Item,{','.join(MONTHS)}\nA,{','.join(['40'] * 16 + ['37', '43'] * 4)}\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    app.go("Data")
    app.upload(*(tmp_path / name for name in files), answer="Start a new plan")
    app.go("Demand")
    app.expect_text("Tried on the last 8 known periods, it was off by 3.0 units a period")
    assert {"History", "Forecast", "90% band"} <= set(lines_of_chart(app))
    app.expect_text("Jan 2027")

    app.select_cell(1, "Demand", app.table())
    app.type_down([500, 41, "42,5", "1.200"])
    app.expect_text("The plan uses your figures")
    app.expect_text('"1.200" is ambiguous')
    assert load(app.download()).items[0].expected_demand[1:4] == (500, 41, 42.5)
    app.type("Standard deviation", 12)
    app.expect_text("The standard deviation is 12.0 units a period, as given")
    assert column_of(app.download(), "Demand statistics", "Maximum") == {"A": 500}

    app.click("Use the forecast")
    app.expect_text("The plan uses the forecast")
    app.expect_text("The standard deviation is 12.0 units a period, as given")
    assert column_of(app.download(), "Demand statistics", "Maximum")["A"] < 45

    app.tab("Statistics")
    assert app.cells(app.table())[0][:3] == ["A", "Essential", "A"]
    app.tab("ABC × VED")
    app.expect_text("1 item")


def test_risk_is_shown_both_ways_and_goes_into_the_download(app):
    app.go("Risk")
    app.expect_text("If the orders stay as planned")
    app.expect_text("from the spread of the demand row for 21 items")
    assert {"90% of runs", "Plan"} <= set(lines_of_chart(app))
    shown = app.cells(app.table())[0]
    app.show_table("Risk with reordering")
    app.expect_text("With reordering,")
    chances = column_of(app.download(), "Risk as planned", "Chance of running out")
    assert float(shown[2]) == chances[shown[0]]
    assert chances[shown[0]] == max(chances.values()) > 0.1


def test_safety_stocks_are_applied_to_ticked_items_or_all_and_undone(app):
    app.go("Risk")
    app.show_table("Safety stock")
    app.expect_text("lower for 21 items")
    before = app.download()
    current = column_of(before, "Optimum safety stock", "Current")
    recommended = column_of(before, "Optimum safety stock", "Recommended")

    corner = app.table().locator("canvas").first.bounding_box()
    app.page.mouse.click(corner["x"] + 16, corner["y"] + 48)
    expect(app.button("Apply to ticked")).to_be_enabled()
    app.click("Apply to ticked")
    app.expect_text("lower for 20 items")
    app.expect_text(f"Keep {recommended['4']} units")
    expect(app.button("Apply to ticked")).to_be_disabled()
    planned = column_of(app.download(), "Input data", "Safety stock")
    assert planned == current | {"4": recommended["4"]}

    app.click("Apply to all")
    app.expect_text("Every safety stock is already the recommended one.")
    assert column_of(app.download(), "Input data", "Safety stock") == recommended

    app.click("Undo")
    app.click("Undo")
    app.expect_text("lower for 21 items")
    app.go("Plan")
    app.expect_figure("Total cost", "26,463,352")


def test_one_safety_stock_applied_under_a_moved_slider_changes_no_other(app):
    before = column_of(app.download(), "Input data", "Safety stock")
    app.go("Risk")
    app.slider("Safety stock").press("ArrowRight")
    app.expect_text("Set safety stock to 105%")
    app.show_table("Safety stock")
    app.click("Apply to this item")
    app.expect_text("Applied 1 safety stock.")
    app.click("Reset all sliders")
    after = column_of(app.download(), "Input data", "Safety stock")
    assert sum(after[item] != units for item, units in before.items()) == 1
