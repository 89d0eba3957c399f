"""The days inside a period, and the periods after the last."""

from dataclasses import replace
from datetime import date

import pytest

from planner import headline, solve
from planner.reports.attention import attention
from planner.reports.headline import tone
from planner.reports.notice import Severity, Topic
from tests.advice.stores import START, by_month, settings
from tests.tables.files import problem_from, tables_from, warnings_in

DEMAND = by_month({"A": [300] * 4}, START)


def store(columns="Initial inventory", cells="0", demand=DEMAND, **files):
    items = f"Item,VED,Price,Safety stock,{columns}\nA,Vital,1,0,{cells}"
    return problem_from(input_data=items, demand=demand, **files)


def due(day, quantity=300):
    return f"Item,Quantity,Due\nA,{quantity},{day}"


def texts(plan, topic):
    return [notice.text for notice in attention(plan) if notice.topic is topic]


@pytest.mark.parametrize(("day", "period"), [("2026-12-10", 2), ("2026-12-31", 3)])
def test_an_open_order_counts_from_the_nearest_period_start(day, period):
    assert store(open_orders=due(day)).items[0].open_orders[0].arrives == period
    whole = store(open_orders=due(day), settings=settings(Dates_inside_a_period="whole periods"))
    assert whole.items[0].open_orders[0].arrives == 2


def test_a_shelf_that_empties_before_the_delivery_is_named_with_both_dates():
    plan = solve(store(cells="50", open_orders=due("2026-11-14")))
    assert not plan.shortfalls
    assert "runs out on 6 Nov 2026, before its delivery on 14 Nov 2026" in headline(plan)
    assert tone(plan) is Severity.CRITICAL
    assert not texts(
        solve(store(cells="140", open_orders=due("2026-11-14"))), Topic.BEFORE_DELIVERY
    )


def test_so_is_one_that_empties_within_a_lead_time_in_days():
    plan = solve(store("Initial inventory,Lead time (days)", "20,10"))
    assert "runs out on 3 Nov 2026, before its delivery on 11 Nov 2026" in headline(plan)


def test_a_long_overdue_order_is_listed_and_not_counted():
    assert len(store(open_orders=due("2026-08-03")).items[0].open_orders) == 1
    assert store(open_orders=due("2026-08-02")).items[0].open_orders == ()
    tables = tables_from(input_data="Item\nA", demand=DEMAND, open_orders=due("2026-08-02"))
    assert any("not counted" in each and "cancel" in each for each in warnings_in(tables))


def test_a_lot_serves_the_demand_before_its_date():
    plan = solve(store(cells="", stock="Item,Quantity,Expires\nA,250,2026-11-10"))
    first = plan.items[0].ledger[0]
    assert (first.received, first.issued, first.expired) == (200, 300, 150)


def test_today_changes_warnings_and_never_quantities():
    early, late = (solve(replace(store(), today=date(2026, month, 1))) for month in (11, 12))
    assert early.orders == late.orders
    assert headline(late).startswith("This plan starts in Nov 2026, which is already over")
    assert not texts(early, Topic.DATES)


def test_a_start_years_away_may_be_another_calendar():
    plan = solve(store(demand=by_month({"A": [300] * 4}, "2083-01")))
    assert "another calendar" in texts(plan, Topic.DATES)[0]


def test_the_budget_pays_for_what_must_be_ordered_for_the_months_after():
    problem = store("Initial inventory,Lead time", "600,2")
    plan = solve(problem)
    assert [(line.period, line.arrives) for line in plan.orders][-1] == (4, 6)
    assert (plan.costs.purchase, len(plan.items[0].ledger)) == (1200, 4)
    ends = store(
        "Initial inventory,Lead time", "600,2", settings="Setting,Value\nAfter the last period,ends"
    )
    assert solve(ends).costs.purchase == 600


def test_a_shortfall_after_the_last_period_is_a_point_of_attention():
    plan = solve(store("Initial inventory,Lead time", "600,2", settings=settings(Budget=700)))
    assert plan.shortfalls == ()
    assert "item A runs short in Mar 2027" in texts(plan, Topic.END_OF_PLAN)[0]
    assert tone(plan) is not Severity.NOTE


def test_where_the_look_ahead_takes_its_demand_from():
    def ahead(demand, **files):
        return store("Lead time", "2", by_month({"A": demand}, START), **files).items[0].look_ahead

    assert ahead([1, 2, 3, 70, 80], settings=settings(Periods=3)) == (70, 80)
    assert ahead([1, 2, 3], history=by_month({"A": [50] * 6})) == (50, 50)
    assert ahead(list(range(1, 13))) == (1, 2)
    assert ahead([0, 10, 20, 30]) == (20, 20)


def test_numbered_periods_end_unless_demand_is_forecast():
    assert store("Lead time", "2", "Item,1,2\nA,5,5").look_ahead is None
    forecast = store("Lead time", "1", None, history="Item,1,2,3\nA,5,5,5")
    assert forecast.items[0].look_ahead == (5,)
