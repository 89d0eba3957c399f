import zipfile

from playwright.sync_api import expect

from tests.cycle.stores import BOOK, ITEMS, OFFERS

# The tests' today is 15 October 2026.
STORE = {
    "input_data": ITEMS,
    "offers": OFFERS,
    "demand": "Item,2026-10,2026-11,2026-12,2027-01|A,100,110,120,130|B,50,50,50,50",
    "settings": "Setting,Value|Budget,5000",
    "order_book": f"{BOOK}|PO-7,Acme,A,2026-09-02,2026-09,30,2,2026-10-01,,",
}


def written(folder, **texts):
    for name, text in texts.items():
        (folder / f"{name}.csv").write_text(text.replace("|", "\n"))
    return [folder / f"{name}.csv" for name in texts]


def open_store(app, folder):
    app.go("Data")
    app.upload(*written(folder, **STORE), answer="Start a new plan")
    app.go("Plan")


def follow(app, link, title):
    app.page.get_by_role("link", name=link).filter(visible=True).last.click()
    expect(app.page.get_by_role("heading", level=1)).to_have_text(title)
    app.settle()


def test_a_month_closes_in_five_clicks_and_one_undo_takes_it_back(app, tmp_path):
    app.expect_no_text("to send")
    open_store(app, tmp_path)
    app.expect_text("2 orders to send")
    app.expect_text("1 delivery to chase")

    app.click("Send the orders")
    app.button("Send all orders").dblclick()
    app.expect_text("Sent as PO-9")
    app.settle()
    assert zipfile.ZipFile(app.download("Download all")).namelist() == [
        *("PO-8 Acme.pdf", "PO-8 Acme.xlsx", "PO-9 Bolt.pdf", "PO-9 Bolt.xlsx")
    ]
    follow(app, "Start the next period", "Next month")
    count = written(tmp_path, count="Item,Quantity on hand|A,45")
    app.page.locator("input[type=file]").set_input_files(count)
    app.expect_text("1 item is not in the count, and has no stock: B.")
    app.settle()
    app.button("Start Nov 2026").dblclick()
    app.expect_text("The plan now starts in Nov 2026.")
    app.settle()
    assert app.cells(app.table())[0][:3] == ["A", "100", "85"]

    app.refresh()
    app.go("Plan")
    app.expect_text("In Nov 2026")
    app.click("Undo")
    app.expect_text("No order is left to send")
    app.expect_text("in Oct 2026")


def test_a_doubtful_receipt_is_asked_about(app, tmp_path):
    open_store(app, tmp_path)
    app.go("Next month")
    receipts = written(tmp_path, receipts="Order number,Item,Received|PO-7,A,33")
    app.page.locator("input[type=file]").set_input_files(receipts)
    app.expect_text("receipts.csv, C2: 33 of item A are received, but only 30 were still to come.")
    app.expect_no_text("Start Nov 2026")
    app.click("Keep all that came")
    app.expect_text("1 delivery is received in full.")


def test_goods_are_received_and_an_order_is_cancelled(app, tmp_path):
    open_store(app, tmp_path)
    app.click("Chase or receive")
    app.choose("Order", "PO-7")
    app.click("All of it has come")
    app.expect_text("Nothing is on its way.")
    app.tab("To send")
    app.click("Send all orders")
    app.click("Cancel order")
    app.expect_text("DRAFT: not sent")
    app.tab("Budgets")
    assert app.cells(app.table())[0][:4] == ["Budget", "5000", "0", "150"]
