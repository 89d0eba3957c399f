"""A figure in another unit is converted, refused or warned of, and never taken at face value."""

import pytest

from planner.domain import Lot, Zone
from planner.loading import problem_of
from planner.tables import Adjustments, Source, read, tables_workbook
from tests.tables.files import (
    MONTHS,
    errors_in,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)


def items(header, cell):
    return f'Item,VED,Price,"{header}"\nA,V,2,"{cell}"\nB,V,3,"{cell}"'


def first_item(header, cell, **files):
    return problem_from(input_data=items(header, cell), **files).items[0]


@pytest.mark.parametrize(
    "settings",
    [
        "Setting,Value\nWarehouse capacity (m3),2",
        "Setting,Value\nWarehouse capacity m³,2",
        "Setting,Value\nWarehouse capacity,2 cubic metres",
        "Setting,Value,Unit\nWarehouse capacity,2000,L",
        "Warehouse capacity,2,cu m",
    ],
)
def test_the_warehouse_is_converted_to_the_unit_of_the_items(settings):
    problem = problem_from(input_data=items("Volume (cm³)", 500), settings=settings)
    assert (problem.items[0].volume, problem.warehouse, problem.volume_unit) == (500, 2e6, "cm3")


def test_volumes_are_converted_to_the_volume_unit_once():
    tables = tables_from(
        input_data=items("Volume (ml)", 500),
        storage="Zone,Capacity (m3)\nFridge,0.3",
        settings="Setting,Value\nWarehouse capacity,900\nVolume unit,litres",
    )
    assert "Settings: Volumes in cm3 and m3 are converted to litres." in warnings_in(tables)
    for problem in map(problem_of, (tables, read([Source("a", tables_workbook(tables))]).tables)):
        assert (problem.items[0].volume, problem.warehouse) == (0.5, 900)
        assert problem.zones == (Zone("Fridge", 300),)


def test_a_later_upload_is_converted_to_the_unit_of_what_is_loaded():
    tables = tables_from(input_data=items("Volume (litres)", 2))
    later = Source("settings.csv", b"Setting,Value\nWarehouse capacity (m3),4")
    assert problem_of(read([later], onto=tables).tables).warehouse == 4000


def test_a_volume_with_no_unit_among_two_units_gets_a_warning():
    tables = tables_from(
        input_data=items("Volume (cm3)", 5),
        storage="Zone,Capacity (litres)\nFridge,1",
        settings="Setting,Value\nWarehouse capacity,9",
    )
    assert "Warehouse capacity is taken to be in cm3" in warnings_in(tables)[0]


@pytest.mark.parametrize("row", ["Budget,5,million USD", "Holding rate,2,% per month"])
def test_a_settings_unit_column_counts(row):
    (error,) = errors_in(tables_from(settings=f"Setting,Value,Unit\n{row}"))
    assert error.startswith("settings.csv, A2")


@pytest.mark.parametrize("demand", ["Item,1\nA,1\nB,1", MONTHS])
@pytest.mark.parametrize("header", ["{} per year", "{} (annual)", "Annual {}", "{}/yr", "{} p.a."])
def test_rates_are_converted_to_periods(header, demand):
    assert first_item(header.format("holding cost"), 6, demand=demand).holding_cost == 0.5
    assert first_item(header.format("capacity"), 1200, demand=demand).offers[0].capacity == 100


def test_a_slider_scales_a_rate():
    tables = tables_from(input_data=items("Capacity per quarter", 600))
    problem = problem_of(tables, Adjustments(capacity_percent=50))
    assert problem.items[0].offers[0].capacity == 100


@pytest.mark.parametrize(
    ("header", "said"),
    [
        ("Lead time (hours)", "is read as Lead time in periods"),
        ("Order cost (x price)", "is read as Order cost in money"),
        ("Volume 2025", "is read as Volume in volume per unit"),
        ("Annual volume", "Not used, though it holds numbers"),
        ("Expiry (weeks)", "is read as the number of a period"),
        ("MOQ (value)", "Not used, though it holds numbers"),
        ("On hand (boxes)", "a pack is taken as 1 unit"),
    ],
)
def test_a_unit_that_cannot_be_converted_gets_a_warning(header, said):
    (warning,) = warnings_in(tables_from(input_data=items(header, 2)))
    assert said in warning


@pytest.mark.parametrize(
    "header",
    ["Unit price excl. VAT", "Price per tablet", "Price at 1/1/2027", "Purchase cost (USD)"],
)
def test_words_that_leave_a_price_as_it_is(header):
    problem = problem_from(input_data=f"Item,VED,{header}\nA,V,2\nB,V,3")
    assert (problem.items[0].lowest_price, problem.warnings) == (2, ())


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"input_data": "Item,Price\nA,$2\nB,€3"}, '"EUR" has no rate'),
        ({"offers": "Item,Supplier,Price,Currency\nA,X,2,USD\nA,Y,250,KES"}, '"KES" has no rate'),
        (
            {"input_data": "Item,Price (EUR)\nA,2\nB,3", "settings": "Budget (USD),5"},
            "Convert them all to one currency.",
        ),
    ],
)
def test_two_currencies_with_no_rate_are_an_error(files, said):
    (error,) = errors_in(tables_from(**files))
    assert said in error


def test_a_dollar_sign_goes_with_any_dollar():
    assert problem_from(input_data="Item,Price\nA,$2\nB,3", settings="Budget (USD),5").budget == 5


@pytest.mark.parametrize("size", ["Box of 100", "B/100", "100's", "10x10", "100 tabs"])
def test_pack_sizes_in_words(size):
    assert first_item("Pack size", size).offers[0].pack_size == 100


def test_nil_is_zero_and_a_minimum_may_not_apply():
    assert first_item("MOQ", "n/a").offers[0].minimum == 0
    assert first_item("Safety stock", "nil").safety_stock == 0
    assert problem_from(demand="Item,1,2\nA,nil,4\nB,1,1").items[0].demand == (0, 4)


@pytest.mark.parametrize(("mark", "separator"), [(",", "\t"), (".", ";")])
def test_thousands_in_demand(mark, separator):
    demand = f"Item|1|2\nA|1{mark}200|900\nB|4|5".replace("|", separator)
    assert problem_from(demand=demand).items[0].demand == (1200, 900)


def test_a_doubtful_count_in_a_comma_file_casts_no_doubt_on_prices():
    (error,) = errors_in(tables_from(input_data="Item,Price,On hand\nA,2.125,2.000\nB,3,60"))
    assert error.startswith('input_data.csv, C2: Initial inventory "2.000" is ambiguous')


def test_a_budget_that_looks_like_thousands_gets_a_warning():
    (warning,) = warnings_in(tables_from(settings="Setting,Value\nBudget,250.000"))
    assert '"250.000" is 250.' in warning


def test_number_formats_that_change_what_a_cell_says():
    def formats(book):
        book["Input data"]["A2"].number_format = "00000"
        book["Input data"]["C2"].number_format = '0 "days"'

    book = workbook({"Input data": [["Item", "Price", "Lead time"], [123, 2, 60]]}, formats)
    sources = [book, *text_files(input_data=None, demand="Item,1,2,3\n00123,1,1,1")]
    (item,) = problem_of(read(sources).tables).items
    assert (item.code, item.offers[0].lead_time) == ("00123", 2)


def test_packs_on_hand():
    problem = problem_from(stock="Item,Pack size,Packs on hand\nA,10,5")
    assert problem.items[0].lots == (Lot(50),)


def test_boxes_in_a_column_of_units_are_converted_and_that_is_said():
    tables = tables_from(stock="Item,Qty,Unit,Pack size\nA,5,Box,10")
    (warning,) = warnings_in(tables)
    assert warning.startswith('stock.csv, C1: Column "Unit" gives 1 of 1 row in a unit that holds')
    assert tables.contents["Stock"].columns["Quantity"] == (50,)
