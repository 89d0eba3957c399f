"""Stock and open orders as stores list them."""

from datetime import date

import pytest

from planner.domain import Lot, OpenOrder
from planner.tables import read
from tests.tables.files import (
    MONTHS,
    errors_in,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)


@pytest.mark.parametrize("name", ["input_data", "sheet1"])
@pytest.mark.parametrize("extra", ["Comment", "Batch"])
def test_an_expiry_date_beside_the_stock_in_the_list_of_items(name, extra):
    items = f"Code,Unit price,On hand,Expiry date,{extra}\nA,2,5,2027-01-31,x\nB,3,4,,y"
    a, b = problem_from(demand=MONTHS, **{"input_data": None, name: items}).items
    assert (a.lots, b.lots) == ((Lot(5, 3, "", date(2027, 1, 31)),), (Lot(4),))


def test_a_date_order_in_the_header():
    problem = problem_from(demand=MONTHS, stock="Item,Qty,Expiry (dd/mm/yyyy)\nA,5,01/02/2027")
    assert problem.items[0].lots[0].expiry_date == date(2027, 2, 1)


def test_dates_under_an_unknown_header_get_a_warning():
    (warning,) = warnings_in(tables_from(stock="Item,Lot,Qty,Good till\nA,L1,5,2027-01-31"))
    assert warning.startswith('stock.csv, D1: Not used, though it holds dates: column "Good till"')


def test_dates_that_a_spreadsheet_may_have_swapped_get_a_warning():
    stock = [["Item", "Qty", "Expiry"], ["A", 5, date(2027, 1, 11)], ["A", 6, "25/11/2027"]]
    (warning,) = warnings_in(read([*text_files(demand=MONTHS), workbook({"Stock": stock})]).tables)
    assert "such as 2027-01-11" in warning


@pytest.mark.parametrize("subtotal", ["{} Total,", "{},Total"])
def test_subtotals_are_not_more_stock(subtotal):
    a, b = subtotal.format("A"), subtotal.format("B")
    problem = problem_from(stock=f"Item,Lot,Qty\nA,L1,5\nA,L2,6\n{a},11\nB,L3,1\n{b},1")
    assert [[lot.quantity for lot in item.lots] for item in problem.items] == [[5, 6], [1]]


def test_a_lot_that_happens_to_add_up_is_no_total():
    (error,) = errors_in(tables_from(stock="Item,Lot,Qty\nA,L1,5\nA,L2,5\n,L3,10"))
    assert error.startswith("stock.csv, A4: Item is blank.")


def test_lots_that_cannot_be_issued_are_left_out():
    stock = "Item,Qty,Status\nA,5,Available\nA,6,In quarantine\nA,7,Not expired"
    assert problem_from(stock=stock).items[0].lots == (Lot(5), Lot(7))


def test_only_orders_that_are_still_coming_count():
    statuses = ("Partly received", "Fully received", "Cancelled by supplier", "To be delivered")
    orders = "Item,Qty,ETA,Status" + "".join(f"\nA,{n},2,{s}" for n, s in enumerate(statuses, 1))
    coming = problem_from(open_orders=orders).items[0].open_orders
    assert coming == (OpenOrder(1, 2), OpenOrder(4, 2))


def test_the_closing_balance_is_the_stock():
    problem = problem_from(input_data="Item,Opening stock,Balance,Price\nA,10,12,1\nB,1,1,1")
    assert problem.items[0].lots == (Lot(12),)


def test_a_sheet_that_lacks_a_column_does_not_become_offers():
    (error,) = errors_in(tables_from(open_orders="Item,Supplier,Quantity\nA,Acme,5"))
    assert "Open orders needs the column Arrives" in error


def test_a_price_list_with_an_end_date_is_not_stock():
    problem = problem_from(sheet9="Item,Supplier,Price,Expiry date\nA,Acme,1,2027-06-30")
    assert (problem.items[0].offers[0].supplier, problem.items[0].lots) == ("Acme", ())


def test_whether_an_item_expires_is_no_expiry_date():
    problem = problem_from(input_data="Item,Price,On hand,Expires\nA,2,5,yes\nB,3,4,no")
    assert problem.items[0].lots == (Lot(5),)
