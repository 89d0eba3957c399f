"""Answering a question about an export."""

from planner.loading import load

HEADER = "Item,Quantity,Arrives,Status\n"


def test_an_answer_is_asked_for_switched_and_kept_for_the_next_export(server, open_tab, tmp_path):
    app, orders = open_tab(f"{server.url}/data"), tmp_path / "open_orders.csv"
    orders.write_text(HEADER + "1,100,1,Open\n1,40,2,**Z4**")
    app.upload(orders)
    app.expect_text("1 question to answer")
    assert app.cells(app.table()) == [["3", "1", "40", "2", "**Z4**"]]
    app.expect_no_text("--answer")
    app.click("These rows count. Total quantity: 140")
    app.expect_no_text("to answer before")

    app.refresh()
    app.expand("1 reading of your files")
    app.click("These rows are left out. Total quantity: 100")
    app.expect_text("Chose how a column is read")
    orders.write_text(HEADER + "1,70,1,Open\n1,30,2,**Z4**")
    app.upload(orders)
    app.expect_no_text("to answer before")
    assert [order.quantity for order in load(app.download()).items[0].open_orders] == [70]
