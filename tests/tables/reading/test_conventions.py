"""Numbers, dates and codes in files, with the mistakes that other systems have made."""

from datetime import date

import pytest

from planner.loading import problem_of
from planner.tables import Source, read, set_setting, tables_workbook
from tests.tables.files import (
    MONTHS,
    errors_in,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)


def prices(problem):
    return [item.offers[0].price for item in problem.items]


def stock(*dates):
    return "Item,Quantity,Expires\n" + "".join(f"A,5,{day}\n" for day in dates)


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("Item;Price\nA;13,75\nB;1.355,90", [13.75, 1355.9]),
        ("Item;Price\nA;13,75\nB;1.355", [13.75, 1355]),
        ("Item;Price\nA;13.75\nB;1.355", [13.75, 1.355]),
        ("sep=;\nItem;Price\nA;1 200\nB;0,125", [1200, 0.125]),
        ('Item,Price\nA,"$1,200.00"\nB,"1,200"', [1200, 1200]),
        ('Item,Price\nA,"13,75"\nB,"1,200"', [13.75, 1.2]),
        ("Item,Price\nA,1.250\nB,3", [1.25, 3]),
        ("Item;Price;Volume\nA;1,250;0,5\nB;3;1", [1.25, 3]),
        ("Item\tPrice\nA\t1'200.50 CHF\nB\t1E3", [1200.5, 1000]),
    ],
)
def test_numbers(items, expected):
    assert prices(problem_from(input_data=items)) == expected


def test_an_ambiguous_number_names_its_cell_both_readings_and_the_setting():
    tables = tables_from(input_data="Item;Price\nA;1,200\nB;3")
    (error,) = errors_in(tables)
    assert error.startswith(
        'input_data.csv, B2: Price "1,200" is ambiguous: it could be 1200 or 1.2'
    )
    assert "Decimal mark" in error
    assert prices(problem_of(set_setting(tables, "Decimal mark", "comma"))) == [1.2, 3]
    assert prices(problem_of(set_setting(tables, "Decimal mark", "point"))) == [1200, 3]


def test_a_file_with_another_separator_is_no_evidence():
    tables = tables_from(input_data="Item;Price\nA;1,200\nB;3", demand="Item,1\nA,0.5\nB,1")
    assert "ambiguous" in errors_in(tables)[0]


def test_thousands_in_counts_of_units_are_read_and_said():
    tables = tables_from(input_data="Item;VED;Price;On hand\nA;V;1;1.200\nB;V;1;60")
    assert problem_of(tables).items[0].lots[0].quantity == 1200
    assert '"1.200" is 1200' in warnings_in(tables)[0]


def test_a_column_written_two_ways_is_an_error():
    (error,) = errors_in(tables_from(input_data="Item;Price\nA;13,75\nB;2.5"))
    assert error.startswith('input_data.csv, B3: Price "2.5" has a decimal point, but "13,75"')


def test_the_order_of_a_date_comes_from_its_column():
    for other, expected in (("25/11/2026", date(2026, 11, 1)), ("11/25/2026", date(2026, 1, 11))):
        problem = problem_from(demand=MONTHS, stock=stock("01/11/2026", other))
        assert problem.items[0].lots[0].expiry_date == expected


def test_a_lone_ambiguous_date_says_so():
    (error,) = errors_in(tables_from(demand=MONTHS, stock=stock("01/11/2026")))
    assert error.startswith('stock.csv, C2: Expires "01/11/2026" is ambiguous')
    assert all(part in error for part in ("1 November 2026", "11 January 2026", "Date order"))
    settings = "Setting,Value\nDate order,day first"
    problem = problem_from(demand=MONTHS, stock=stock("01/11/2026"), settings=settings)
    assert problem.items[0].lots[0].expiry_date == date(2026, 11, 1)


def test_a_lot_is_usable_until_its_date():
    days = ("05/2027", "2027-05-10", "May-27", "46538", "2026-10-31", "4")
    lots = problem_from(demand=MONTHS, stock=stock(*days)).items[0].lots
    assert [lot.expires for lot in lots] == [7, 7, 7, 7, 0, 4]
    assert [lot.last_share for lot in lots] == [1, 10 / 31, 1, 1, 1, 1]


@pytest.mark.parametrize("levels", [("90", "100"), ("90%", "100 %"), ("0.9", "1"), ("90%", "1")])
def test_service_levels(levels):
    problem = problem_from(input_data="Item,Service level\nA,{}\nB,{}".format(*levels))
    assert [item.service_level for item in problem.items] == [0.9, 1]


def test_a_fraction_among_percentages_is_in_doubt():
    (error,) = errors_in(tables_from(input_data="Item,Service level\nA,0.9\nB,95"))
    assert "B2: Service level (%) could be 90% or 0.9%" in error


def test_codes_are_text_through_to_the_export():
    codes = ["0042", "42", "NA", "1E5", "=1+1", "TRUE", "1,200", "2027-01"]
    rows = "".join(f'\n"{code}",1' for code in codes)
    tables = tables_from(input_data=f"Item,Price{rows}", demand=f"Item,1{rows}")
    again = read([Source("plan.xlsx", tables_workbook(tables))]).tables
    assert [item.code for item in problem_of(again).items] == codes


def test_a_code_from_a_number_cell_has_no_decimals():
    items = workbook({"Input data": [["Item", "Price"], [18.0, 1], [8901234567890, 1]]})
    sources = [items, *text_files(input_data=None, demand='Item,1\n18,5\n="8901234567890",6')]
    assert [item.code for item in problem_of(read(sources).tables).items] == ["18", "8901234567890"]


def test_prices_of_packs_and_times_in_days():
    items = (
        "Item,Price (per pack),Pack size,MOQ (packs),Lead time in days,Shelf life (days)\n"
        "A,11.55,100,2,44,89\nB,5,10,,46,10"
    )
    tables = tables_from(input_data=items)
    a, b = problem_of(tables).items
    assert (a.offers[0].price * 100, a.offers[0].minimum) == (pytest.approx(11.55), 200)
    assert [(i.offers[0].lead_time, i.useful_life) for i in (a, b)] == [(1, 2), (2, 1)]
    assert any("Lead time in days" in warning for warning in warnings_in(tables))


@pytest.mark.parametrize(
    "header",
    [
        "Initial inventory (days)",
        "Price per 100 ml",
        "Price ('000)",
        "Price (cents)",
        "Volume per pack",
    ],
)
def test_a_column_in_another_unit_is_never_taken_at_face_value(header):
    errors = errors_in(tables_from(input_data=f"Item,{header}\nA,14\nB,7"))
    assert errors
    assert errors[0].startswith("input_data.csv, B")


def test_a_column_of_numbers_that_is_not_used_gets_a_warning():
    tables = tables_from(input_data="Item,VED,Price,Transit\nA,V,2,1\nB,V,3,2")
    (warning,) = warnings_in(tables)
    assert warning.startswith(
        'input_data.csv, D1: Not used, though it holds numbers: column "Transit"'
    )
