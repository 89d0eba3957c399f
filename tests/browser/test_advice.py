from pathlib import Path

import openpyxl
from playwright.sync_api import expect

from tests.advice.stores import files_with, noisy

FORMAT_1 = Path(__file__).parents[1] / "cases/exported-format-1.xlsx"


def test_a_history_gives_buffers_a_question_and_a_back_test(app, tmp_path):
    expect(app.link_to("Back-test")).to_have_count(0)
    app.page.keyboard.press("Escape")
    history = {"A": noisy(1, 20), "B": [*noisy(2, 17), 0, 0, 0]}
    files = {tmp_path / f"{name}.csv": text for name, text in files_with(history).items() if text}
    for path, text in files.items():
        path.write_text(text)
    app.go("Data")
    app.upload(*files, answer="Start a new plan")

    app.go("Plan")
    app.expand("Safety stocks: where each came from")
    app.expect_text("Safety stocks tie up")
    app.expand("Was it a stock-out?")
    app.click("The fall is real")
    app.expect_no_text("Was it a stock-out?")

    app.go("Back-test")
    app.click("Replay the history")
    app.expect_text("for min/max with the same stock")
    book = openpyxl.load_workbook(app.download())
    assert {"Back-test", "Safety stocks", "Forecasts"} <= set(book.sheetnames)
    assert {row[0] for row in book["Orders"].values} & {"A", "B"} == {"A"}


def test_a_workbook_of_format_1_is_offered_the_new_defaults(app):
    app.go("Data")
    app.upload(FORMAT_1, answer="Start a new plan")
    app.go("Plan")
    app.click("Use today's defaults")
    app.expect_no_text("This plan keeps the rules that it was made with.")
    app.click("Undo")
    app.expect_text("This plan keeps the rules that it was made with.")
