from planner.tables import check, read
from planner.ui.data.faults import described
from tests.tables.files import text_files, workbook


def first_error(tables):
    return described(next(fault for fault in check(tables) if fault.is_error), tables)


def test_a_fault_names_the_editors_row_and_the_files_cell():
    stock = [["Stock count"], [], ["Item", "Lot", "Quantity"], ["A", "L1", 4], ["B", "L2", "many"]]
    book = workbook({"Sheet1": stock})
    text = first_error(read([*text_files(), book]).tables)
    assert text.startswith("Stock, row 5: Quantity")
    assert text.endswith(f"In your file, it is {book.name}, Sheet1, C5.")


def test_a_typed_row_is_in_no_file():
    tables = read(text_files()).tables
    stock = tables.contents["Stock"].appending([{"Item": "A", "Quantity": "many"}])
    text = first_error(tables.with_content(stock))
    assert text.startswith("Stock, row 2: Quantity")
    assert "your file" not in text
