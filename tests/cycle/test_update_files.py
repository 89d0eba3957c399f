from io import BytesIO

import pytest
from openpyxl import Workbook

from planner.cycle import deliveries_of, move_on, read_updates
from planner.tables import InputError, Source
from tests.cycle.stores import BOOK, NUMBERED, files, moved, planned, rows, said, store

USE, COUNT = "Item,Quantity|A,77|B,33", "Item,Quantity|A,7|B,3"
DUE = f"{BOOK}|PO-7,Acme,A,2026-12-02,2026-12,30,2,2027-01-01,,"


def moved_by_workbook(**sheets):
    book, file, tables = Workbook(), BytesIO(), store()
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in text.split("|"):
            sheet.append(row.split(","))
    book.save(file)
    updates = read_updates(tables, [Source("January.xlsx", file.getvalue())])
    return move_on(tables, planned(tables), updates).tables


def use_and_stock(tables):
    return rows(tables, "History", "2027-01"), rows(tables, "Stock", "Quantity")


@pytest.mark.parametrize("name", ["use", "usage_jan", "Used in January"])
def test_a_list_of_quantities_goes_by_its_name(name):
    tables = moved(store(), count1=COUNT, **{name: USE}).tables
    assert use_and_stock(tables) == ([(77,), (33,)], [(7,), (3,)])


def test_the_sheets_of_one_workbook_go_by_their_names():
    assert use_and_stock(moved_by_workbook(Count=COUNT, Use=USE)) == ([(77,), (33,)], [(7,), (3,)])


def test_a_sheet_of_quantities_that_could_be_either_is_refused():
    with pytest.raises(InputError, match="Sheet1: It is not recognised"):
        moved_by_workbook(Sheet1=COUNT, Sheet2="Item,Used|A,77|B,33")


def test_deliveries_are_receipts_unless_they_are_pending():
    text = "Order number,Item,Quantity|PO-7,A,4"
    tables = moved(store(order_book=DUE), deliveries=text).tables
    assert [each.units for each in deliveries_of(tables)] == [26]
    with pytest.raises(InputError, match="not recognised"):
        moved(store(order_book=DUE), pending_deliveries=text)


def test_a_report_with_no_dates_gives_the_use_and_the_count():
    result = moved(store(), report="Item,Opening,Received,Issued,Closing|A,100,0,77,7|B,50,0,33,3")
    assert use_and_stock(result.tables) == ([(77,), (33,)], [(7,), (3,)])
    assert "The count of 2 items" in said(result)


def test_a_sheet_of_stock_and_use_calls_neither_column_unused():
    assert read_updates(store(), files(count="Item,On hand,Used|A,7,77|B,3,33")).warnings == ()


def test_how_period_numbers_in_a_file_are_read_is_said():
    result = moved(store(demand=NUMBERED), open_orders="Item,Quantity,Arrives|A,40,3")
    assert rows(result.tables, "Open orders", "Arrives") == [(2,)]
    assert "its period 2 becomes period 1" in said(result)
    assert "becomes period 1" not in said(moved(store(demand=NUMBERED), count=COUNT))
