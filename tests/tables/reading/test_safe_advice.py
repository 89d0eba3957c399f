"""Months of stock, monthly consumption, stock-outs in history, and the workbook's format."""

from pathlib import Path

import pytest

from planner.loading import load_tables
from planner.tables import InputError, Source, read, tables_workbook
from planner.tables.format_1 import has_format_1_settings
from planner.tables.schema import SETTING_FIELDS
from planner.tables.values import Conventions, parse_column
from tests.tables.files import tables_from, text_files, workbook


def first_row(tables, name="Input data"):
    return {
        key: cell for key, cell in tables.contents[name].records()[0].items() if cell is not None
    }


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Safety stock (months)", "2", {"Safety stock (months)": 2}),
        ("Min MOS", "2 months", {"Safety stock (months)": 2}),
        ("Safety stock", "2 months", {"Safety stock (months)": 2}),
        ("Safety stock", "6 weeks", {"Safety stock (months)": 42 * 12 / 365}),
        ("Safety stock (weeks)", "6", {"Safety stock (months)": 42 * 12 / 365}),
        (
            "Stock de sécurité (mois),Stock mínimo",
            "2,9",
            {"Safety stock (months)": 2, "Safety stock": 9},
        ),
        ("Stock máximo (meses)", "9", {"Maximum stock (months)": 9}),
        ("Max stock", "900", {}),
        ("CMM", "30", {"Average monthly consumption": 30}),
        ("Consumption per month", "30", {"Average monthly consumption": 30}),
        ("Fall in use", "rupture", {"Fall in use": "stock-out"}),
    ],
)
def test_columns_of_the_items(header, cells, expected):
    tables = tables_from(input_data=f"Item,Price,{header}\nA,1,{cells}")
    assert first_row(tables) == pytest.approx({"Item": "A", "Price": 1} | expected)


def test_items_with_their_monthly_consumption_are_a_whole_upload():
    reading = read([Source("list.csv", b"Code,On hand,AMC\nZ,5,30")], onto=tables_from())
    assert (reading.is_whole, reading.replaced) == (True, ("Input data",))


def test_an_average_beside_the_history_does_not_take_its_place():
    history = "Item,Price,2026-01,2026-02,AMC\nA,1,4,6,5"
    tables = tables_from(input_data=None, demand=None, history=history)
    assert first_row(tables) == {"Item": "A", "Price": 1}


def test_a_long_history_gives_days_out_and_closing_stock():
    history = "Item,Month,Used,Días sin stock,Balance\nA,2026-01,5,40,0\nA,2026-02,7,,3"
    tables = tables_from(history=history)
    assert first_row(tables, "History") == {"Item": "A", "2026-01": 5, "2026-02": 7}
    assert first_row(tables, "Days out of stock") == {"Item": "A", "2026-01": 40}
    assert first_row(tables, "Closing stock") == {"Item": "A", "2026-01": 0, "2026-02": 3}
    assert read([Source("plan.xlsx", tables_workbook(tables))]).tables == tables


def test_closing_stock_with_no_periods_is_stock_on_hand():
    assert read(text_files(closing_stock="Item,Qty\nA,5")).replaced[-1] == "Stock"
    assert read(text_files(closing_stock="Item,1,2\nA,5,0")).replaced[-1] == "Closing stock"


@pytest.mark.parametrize(
    ("name", "cell", "value"),
    [
        *(("Vital stock-out target", cell, 2) for cell in (2.0, "2%", 0.02)),
        ("Vital stock-out target", 1.0, 1),
        ("Vital stock-out target", 0.5, 0.5),
        ("Forecast scale", 120.0, 120),
        ("Safety stock scale", 1.0, 1),
        ("Safety stock where blank", "2 months", 2),
        ("Safety stock where blank", "Auto", "automatic"),
        ("Maximum stock (months)", "1 year", 12),
        ("Overdue limit", "90 days", 90),
        ("Overdue limit", "No limit", "no limit"),
    ],
)
def test_settings(name, cell, value):
    settled = tables_from(settings=f"Setting,Value\n{name},{cell}").setting(name)
    for given in (cell, settled):
        assert parse_column([given], SETTING_FIELDS[name], Conventions()) == [value]


def test_only_a_workbook_of_format_1_opens_with_its_rules():
    assert has_format_1_settings(
        load_tables(Path(__file__).parents[2] / "cases/exported-format-1.xlsx")
    )
    assert not has_format_1_settings(read([Source("a", tables_workbook(tables_from()))]).tables)


def test_a_newer_format_is_refused():
    with pytest.raises(InputError, match=r"newer Supply Planner\. Update"):
        read([workbook({"About the inputs": [["Format", 3]]})])
