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


def test_all_givers_are_listed_at_first_where_deliveries_go_straight_to_the_sites(app, tmp_path):
    files = {
        "input_data.csv": "Item,Price\nA,2\nB,2\n",
        "demand.csv": "Site,Item,1\nN,A,10\nS,A,10\nN,B,10\nS,B,10\n",
        "stock.csv": "Site,Item,Quantity\nN,A,20\nS,A,0\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    app.go("Data")
    app.upload(*(tmp_path / name for name in files), answer="Start a new plan")
    app.go("Sites")
    assert {row[0] for row in app.cells(app.table())} == {"N", "Delivery"}
    app.choose("From site", "The store")
    assert {row[0] for row in app.cells(app.table())} == {"Delivery"}
