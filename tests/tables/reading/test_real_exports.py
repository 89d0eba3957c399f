"""The inputs of tests/cases/exports, each made after a fault that a real export caused."""

from pathlib import Path

import pytest

from planner import load, solve
from planner.loading import load_tables
from tests.tables.files import errors_in, warnings_in

CASES = Path(__file__).parents[2] / "cases" / "exports"
A_YEAR = [f"2027-{month:02}" for month in range(4, 13)] + ["2028-01", "2028-02", "2028-03"]
AUTUMN = ("2026-09", "2026-10", "2026-11")


def each_month(use):
    return {"Item": ("A",)} | dict.fromkeys(AUTUMN, (use,))


READINGS = {
    "running-balance-summed": ("Stock", {"Item": ("A",), "Lot": ("L1",), "Quantity": (40,)}),
    "fiscal-year-column": (
        "Demand",
        {"Item": ("A",)} | {month: (10 * n,) for n, month in enumerate(A_YEAR, 1)},
    ),
    "history-movement-type": ("History", each_month(80)),
    "history-absent-months": (
        "History",
        {"Item": ("A", "B")}
        | {f"2026-{month:02}": (100, 60 * (month in (1, 6, 11))) for month in range(1, 13)},
    ),
    "history-part-month": ("History", each_month(100)),
    "history-date-header": ("History", each_month(100)),
    "history-several-sites": (
        "History",
        {name: cells * 2 for name, cells in each_month(50).items()} | {"Site": ("North", "South")},
    ),
    "history-distributed-header": ("History", each_month(100)),
    "pack-size-words": (
        "Input data",
        {"Item": ("A", "B", "C"), "VED": ("Essential",) * 3}
        | {"Pack price": (5, 9, 24), "Pack size": (1, 1, 12)},
    ),
    "expiry-yy-mm": (
        "Stock",
        {"Item": ("A", "A"), "Lot": ("1", "2")}
        | {"Quantity": (200, 5), "Expires": ("2027-11", "2028-02")},
    ),
    "price-header-currency": (
        "Input data",
        {"Item": ("A",), "Name": ("Tablets",), "VED": ("Essential",), "Price": (83,)},
    ),
    "blank-code-column": ("Input data", {"Item": ("Gauze", "Tape")}),
}
# Units bought, what they cost, and what a warning says.
PURCHASES = {
    "order-status-header": (300, 600, '"PO status" says "Cancelled"'),
    "order-status-words": (300, 600, '"RFQ", "To Approve" and "Planned" in 3 of 3 rows'),
    "stock-on-hold": (250, 500, '"Status" says "On hold" in 1 of 2 rows'),
    "price-is-per-pack": (3000, 795, "Cost of the whole demand: 795,000."),
    "unit-column-quantities": (0, 0, '"Box of 100"'),
    "offer-inactive": (300, 600, '"active" says "false"'),
    "price-unit-header": (300, 60, '"Price unit"'),
}


@pytest.mark.parametrize("case", READINGS)
def test_the_table_that_is_read(case):
    name, expected = READINGS[case]
    tables = load_tables(CASES / case)
    assert not errors_in(tables)
    assert {
        k: cells for k, cells in tables.contents[name].columns.items() if any(cells)
    } == expected


@pytest.mark.parametrize("case", PURCHASES)
def test_what_is_bought(case, tmp_path):
    units, cost, said = PURCHASES[case]
    settings = tmp_path / "settings.csv"
    settings.write_text("Setting,Value\nSafety stock where blank,none\nAfter the last period,ends")
    plan = solve(load(CASES / case, settings))
    assert sum(order.quantity for order in plan.orders) == units
    assert plan.costs.purchase == pytest.approx(cost)
    assert any(said in warning for warning in warnings_in(load_tables(CASES / case)))


def test_a_monthly_report_gives_the_stock_too():
    assert load(CASES / "history-distributed-header").items[0].lots[0].quantity == 100


def test_a_lead_time_that_may_be_days_is_asked_about():
    (error,) = errors_in(load_tables(CASES / "lead-time-bare-days"))
    assert 'Column "Delivery Lead Time" names no unit' in error
    code = error.partition("--answer ")[2].partition("=")[0]
    tables = load_tables(CASES / "lead-time-bare-days", answers={code: "days"})
    assert tables.contents["Offers"].columns["Lead time"] == ("7 days",)
    assert not errors_in(tables)
