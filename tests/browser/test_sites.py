from zipfile import ZipFile

from playwright.sync_api import expect
from pypdf import PdfReader


def test_a_district_strikes_out_confirms_and_prints_its_transfers(app):
    expect(app.page.get_by_test_id("stTopNavLink").filter(has_text="Sites")).to_have_count(0)
    app.expect_no_text("Plan for")
    app.open_sample("Seven clinics")
    app.go("Sites")
    app.expect_figure("Stock-outs saved", "3")

    def ways():
        return [[cell for cell in row if cell][:3] for row in app.cells(app.table())]

    struck = ["Harbour Clinic", "Ferry Point", "ACT24"]
    app.tick_row(ways().index(struck))
    app.click("Strike out ticked")
    app.expect_text("Confirmed and struck out: 1")
    assert struck not in ways()
    assert struck[1:] in [way[1:] for way in ways()]
    app.expect_figure("Stock-outs saved", "3")

    app.click("Confirm all")
    expect(app.button("Confirm all")).to_be_disabled()
    with ZipFile(app.download("Pick lists")) as lists:
        text = PdfReader(lists.open("Pick list Tea Estate.pdf")).pages[0].extract_text()
    assert "To Hilltop Centre" in text
    assert "not confirmed" not in text

    app.tab("Months of stock")
    app.expect_text("Below its months of stock")
    app.tab("Missing reports")
    expect(app.table().locator("td").filter(has_text="High Pass")).to_be_attached()
    app.choose("Plan for", "Tea Estate")
    app.expect_text("plan for all sites together")
