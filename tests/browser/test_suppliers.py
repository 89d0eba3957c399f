import openpyxl

from tests.cycle.stores import ITEMS, NUMBERED, OFFERS


def test_suppliers_and_the_quantification(app, tmp_path):
    texts = {
        "input_data": ITEMS,
        "demand": NUMBERED,
        "offers": OFFERS,
        "suppliers": "Supplier,Delivery fee,Minimum order value|Acme,25,300|Bolt,,",
        "settings": "Setting,Value|Budget,1000",
    }
    files = {tmp_path / f"{name}.csv": text for name, text in texts.items()}
    for path, text in files.items():
        path.write_text(text.replace("|", "\n"))
    app.go("Data")
    app.upload(*files, answer="Start a new plan")

    app.go("Suppliers")
    app.tab("One supplier")
    app.choose("Supplier", "Acme")
    app.expect_text("A delivery costs 25. An order must be worth at least 300.")
    app.tab("What if")
    app.click("Plan it")
    app.expect_text("Items that go short: 1, of which 1 are Vital.")

    app.go("Quantification")
    app.expect_text("The supplies for periods 1 to 4 cost 1,195.")
    assert openpyxl.load_workbook(app.download("Download for a funder")).sheetnames == [
        "Quantification"
    ]
