"""History is not demand."""

import pytest

from planner import solve
from planner.domain import Fall
from planner.loading import problem_of
from planner.reports.attention import attention
from planner.reports.notice import Topic
from planner.tables.edits import set_falls
from tests.advice.stores import by_month, noisy, settings, store_with, tables_with
from tests.tables.files import problem_from, warnings_in

STEADY = noisy(3, 24, deviation=40)
WITH_STOCK = ("VED,Price,Lead time,Initial inventory", "Vital,1,1,500")


def next_demand(problem):
    return problem.items[0].demand[0]


def about(units):
    return pytest.approx(units, rel=0.05)


def test_days_out_of_stock_scale_the_use_up():
    # August to October: 15.5 of 31 days, 15 of 30, and 25 of 31, which is too many to scale.
    history, days = {"A": [100] * 9 + [50, 50, 3]}, {"A": [0] * 9 + [15.5, 15, 25]}
    (item,) = store_with(history, *WITH_STOCK, days_out_of_stock=by_month(days)).items
    assert (item.demand[0], item.outlook.corrected) == (100, 3)


def test_more_days_out_than_the_period_has_is_a_warning():
    tables = tables_with({"A": [100] * 5 + [7]}, days_out_of_stock=by_month({"A": [0] * 5 + [45]}))
    assert any(
        each.startswith("days_out_of_stock.csv, G2: There are more days out of stock")
        for each in warnings_in(tables)
    )
    assert next_demand(problem_of(tables)) == 100


def test_a_low_use_that_emptied_the_shelf_is_a_lower_bound():
    history, closing = {"A": [100] * 9 + [60, 55, 50]}, {"A": [80] * 9 + [0] * 3}
    assert next_demand(store_with(history, closing_stock=by_month(closing))) == 100
    assert next_demand(store_with(history)) < 70


@pytest.mark.parametrize("months", [1, 3, 6])
def test_a_brief_collapse_with_an_empty_shelf_is_a_stock_out(months):
    plan = solve(store_with({"A": STEADY + [0] * months}))
    assert next_demand(plan.problem) == about(1000)
    (notice,) = [each for each in attention(plan) if each.topic is Topic.FALL_IN_USE]
    assert (notice.item, "taken as a stock-out" in notice.text) == ("A", True)


@pytest.mark.parametrize(("months", "items"), [(7, ()), (3, WITH_STOCK)])
def test_a_discontinued_item_gets_no_order_and_no_safety_stock(months, items):
    plan = solve(store_with({"A": STEADY + [0] * months}, *items))
    (item,) = plan.problem.items
    assert item.outlook.collapse.taken_as is Fall.REAL
    assert (plan.orders, max(item.safety_floors)) == ((), 0)


def test_the_planner_can_give_the_other_answer():
    empty = tables_with({"A": STEADY + [100] * 3})
    stocked = tables_with({"A": STEADY + [100] * 3}, *WITH_STOCK)
    assert next_demand(problem_of(set_falls(empty, {"A": Fall.REAL}))) == 100
    assert next_demand(problem_of(set_falls(stocked, {"A": Fall.STOCK_OUT}))) == about(1000)


def test_a_low_season_is_no_collapse():
    year = [1000] * 9 + [50] * 3
    assert store_with({"A": year * 3}).items[0].outlook.collapse is None


def test_history_can_be_left_as_it_stands():
    problem = store_with({"A": STEADY + [0] * 3}, settings=settings(Correct_history="no"))
    assert next_demand(problem) < 500


def test_average_monthly_consumption_is_a_flat_demand():
    problem = problem_from(input_data="Item,AMC\nA,2.5\nB,9", demand="Item,1,2,3,4\nB,1,2,3,4\n")
    assert [sum(item.demand) for item in problem.items] == [10, 10]
    alone = problem_from(input_data="Item,Average monthly consumption\nA,30", demand=None)
    assert alone.items[0].demand == (30,) * 12


ERRATIC = [3, 40, 0, 12, 55, 8, 20, 2, 33, 9, 60, 5, 14, 0, 48, 22, 4, 37, 11, 26, 1, 45, 16, 7]


def test_the_last_ups_and_downs_of_an_erratic_use_move_the_forecast_little():
    assert 15 < next_demand(store_with({"A": [*ERRATIC, 6, 2]}, *WITH_STOCK)) < 22
    assert 22 < next_demand(store_with({"A": [*ERRATIC, 45, 50]}, *WITH_STOCK)) < 30


def test_but_a_real_shift_is_followed():
    for later in ([210, 190, 230], [210, 190, 230, 180, 205, 195]):
        assert next_demand(store_with({"A": ERRATIC + later})) > 150
    assert next_demand(store_with({"A": ERRATIC + [0] * 12})) < 3
