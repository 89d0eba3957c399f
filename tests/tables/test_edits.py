from datetime import date
from math import inf

import pytest

from planner.domain import Lock, PeriodBudget
from planner.loading import problem_of
from planner.tables import (
    TABLE_NAMES,
    Adjustments,
    Tables,
    add_period,
    drop_unlisted_items,
    empty_tables,
    limit_of,
    remove_lock,
    set_demand,
    set_deviation,
    set_lock,
    set_safety_stocks,
    set_setting,
)
from tests.tables.files import MONTHS, errors_in, tables_from


def test_sliders():
    tables = tables_from(
        input_data="Item,Price,Safety stock,Supplier capacity\nA,2,5,15\nB,3,,",
        settings="Setting,Value\nBudget,50\nWarehouse capacity,9",
    )
    sliders = Adjustments(100, inf, 50, 110, 50, budget_every=2)
    problem = problem_of(tables, sliders)
    a, b = problem.items
    assert (a.demand, a.safety_stock, a.offers[0].capacity) == ((11, 22, 33), 3, 7)
    assert (b.offers[0].capacity, problem.budget, problem.warehouse) == (None, 100, None)
    assert problem.period_budgets == (PeriodBudget(1, 2, 66.67), PeriodBudget(3, 3, 33.33))


def test_locks_replace_each_other_whether_given_by_date_or_number():
    tables = tables_from(demand=MONTHS, locked_orders="Item,Period,Quantity\nA,2026-12,4")
    tables = set_lock(tables, "A", "Supplier", 2, 0)
    assert problem_of(tables).items[0].locks == (Lock("Supplier", 2, 0),)
    assert problem_of(remove_lock(tables, "A", "Supplier", 2)).items[0].locks == ()


def test_edits_of_items():
    tables = set_safety_stocks(set_deviation(tables_from(), "A", 2.5), {"B": 8})
    a, b = problem_of(set_demand(tables, {"A": [1, 2, 3]})).items
    assert (a.demand, a.deviation, b.demand, b.safety_stock) == ((1, 2, 3), 2.5, (4, 5, 6), 8)
    with pytest.raises(KeyError, match="no row for item Z"):
        set_safety_stocks(tables, {"Z": 1})


def test_a_limit_can_be_read_from_tables_with_errors():
    tables = set_setting(tables_from(demand=None), "Budget", 12.5)
    assert limit_of(tables, "Budget") == 12.5
    assert limit_of(set_setting(tables, "Budget", None), "Budget") is None


def test_periods_are_added_in_step():
    assert list(add_period(empty_tables(2, date(2027, 11, 9)))["Demand"])[1:4] == [
        "2027-11",
        "2027-12",
        "2028-01",
    ]


def test_rows_of_unlisted_items_can_be_dropped():
    tables = tables_from(stock="Item,Quantity\nZ,1\nA,2")
    assert errors_in(tables)
    assert problem_of(drop_unlisted_items(tables)).items[0].lots[0].quantity == 2


def test_frames_and_json_give_back_the_same_tables():
    tables = tables_from(
        input_data="Item,Price,Lead time\n0042,1.234,14 days\n42,bad,2",
        stock="Item,Quantity,Expires\n42,1,3\n42,1,2027-05",
        settings="Setting,Value\nBudget,1.234\nCurrency,USD",
    )
    for name in TABLE_NAMES:
        assert tables.with_table(name, tables[name]) == tables
    assert Tables.from_json(tables.to_json()).fingerprint == tables.fingerprint


def test_tables_from_a_newer_release_are_refused():
    with pytest.raises(ValueError, match="newer"):
        Tables.from_json('{"format": 99}')
