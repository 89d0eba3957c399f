from dataclasses import replace

import pytest

from planner.domain import Cause, Lock, Lot, Needed, Offer, Ved
from planner.reports.attention import attention, attention_frame, digest, warnings
from planner.reports.notice import Severity, Topic
from tests.reports.plans import item, plan_of, problem


def said(plan, topic):
    return [notice.text for notice in attention(plan) if notice.topic is topic]


@pytest.mark.parametrize(
    ("cause", "fields", "why", "remedy"),
    [
        (
            Cause.LEAD_TIME,
            {"offers": [Offer("Acme", 1, lead_time=3)]},
            "its quickest supplier needs 3 periods",
            "urgent delivery",
        ),
        (
            Cause.SUPPLIER_CAPACITY,
            {"offers": [Offer("Acme", 1, pack_size=4, capacity=9), Offer("Bolt", 1, capacity=1)]},
            "its suppliers can send at most 9 units a period",
            "another supplier",
        ),
        (
            Cause.SUPPLIER_CAPACITY,
            {"offers": [Offer("Acme", 1, minimum=50, capacity=20)]},
            "its supplier cannot send even one pack or minimum order",
            "another supplier",
        ),
        (Cause.SHELF_LIFE, {"useful_life": 1}, "it keeps for only 1 period", "longer-dated"),
        (
            Cause.LOCK,
            {"locks": (Lock("Acme", 1, 0),)},
            "its order is locked or forbidden in period 1",
            "remove the lock",
        ),
        (Cause.NO_OFFER, {"offers": []}, "it has no supplier", "Add a supplier"),
        (Cause.BUDGET, {}, "there is not enough money", "Raise the budget"),
        (Cause.STORAGE, {}, "there is not enough storage space", "more space"),
    ],
)
def test_each_shortage_has_its_cause_and_remedy(cause, fields, why, remedy):
    plan = plan_of(problem(item(demand=[10, 0], **fields)), {"A": [0, 0]}, cause=cause)
    (text,) = said(plan, Topic.SHORTAGE)
    assert text.startswith(f"Item A runs short in period 1: {why}. This Essential item is 10 units")
    assert remedy in text


def test_a_missed_safety_stock_says_how_low_stock_falls():
    plan = plan_of(problem(item(safety_stock=5)), {"A": [13, 8]}, cause=Cause.LOCK)
    (text,) = said(plan, Topic.SAFETY_STOCK)
    assert text.startswith("Item A is below its safety stock from period 1")
    assert "falls to 1 unit, and should keep 5." in text


def test_the_most_serious_comes_first():
    items = [
        item("buffer", safety_stock=1),
        item("swab", ved=Ved.DESIRABLE),
        item("insulin", ved=Ved.VITAL),
    ]
    orders = {"swab": [0, 0], "insulin": [10, 0]}
    notices = attention(plan_of(problem(*items, budget=60), orders, needed=Needed(budget=130)))
    assert [notice.item for notice in notices] == ["", "insulin", "swab", "buffer", ""]
    assert notices[0].text == (
        "The budget is 70 too small: supplies are rationed, protecting Vital service, then "
        "Essential service first. Raise the budget to 130."
    )
    assert attention_frame(notices)["Level"].tolist() == [
        "Critical",
        "Critical",
        "Serious",
        "Warning",
        "Note",
    ]


def test_stock_that_has_already_expired_is_reported():
    plan = plan_of(problem(item(demand=[50], lots=(Lot(100, expires=0),))))
    (text,) = said(plan, Topic.EXPIRED)
    assert text.startswith("100 units of item A expired before the plan starts.")
    assert said(plan, Topic.EXPIRY) == []


def test_stock_that_will_expire_is_valued():
    plan = plan_of(problem(item(lots=(Lot(25, expires=1),))), {"A": [0, 10]})
    (text,) = said(plan, Topic.EXPIRY)
    assert text.startswith("15 units of item A, worth 30, will expire in period 1: more is on hand")


def test_an_order_far_larger_than_its_safety_stock():
    rare = item(demand=[0, 0], offers=[Offer("Acme", 2, minimum=500)], safety_stock=2)
    (text,) = said(plan_of(problem(rare), {"A": [500, 0]}), Topic.LARGE_ORDER)
    assert text.startswith(
        "Item A has an order of 500 units in period 1 just to keep a safety stock of 2: "
        "Acme sells it at this price from 500 units up. The order costs 1,000."
    )


def test_a_large_order_that_serves_demand_is_no_warning():
    used = item(demand=[0, 300], offers=[Offer("Acme", 2, minimum=500)], safety_stock=2)
    assert said(plan_of(problem(used), {"A": [500, 0]}), Topic.LARGE_ORDER) == []


def test_demand_unserved_while_stock_is_on_the_shelf():
    kept = item(demand=[10], safety_stock=3, service_level=0.9)
    (text,) = said(plan_of(problem(kept), {"A": [12]}, {"A": [9]}), Topic.UNSERVED)
    assert text.startswith(
        "Item A leaves 1 unit of demand unserved in period 1, while stock is on the shelf: that is "
        "held back as safety stock, and another pack would cost more than the shortage. "
        "Its service level of 90% allows this."
    )


def test_unserved_demand_is_not_blamed_on_cost_where_nothing_can_arrive():
    slow = item(offers=[Offer("Acme", 2, lead_time=1)], service_level=0.9, lots=(Lot(9),))
    (text,) = said(plan_of(problem(slow), {"A": [10, 0]}), Topic.UNSERVED)
    assert "no order can arrive by then" in text
    assert "cost" not in text


def test_inventory_cost_that_uses_up_the_budget_names_the_setting():
    hoard = item(holding_cost=1, lots=(Lot(100),))
    plan = plan_of(problem(hoard, budget=50), {"A": [0, 0]})
    overrun, cause = said(plan, Topic.LIMITS)
    assert overrun.startswith("The budget is overspent by 120: the cost of holding the stock")
    assert cause.startswith("Inventory cost uses up the budget")
    assert '"Budget includes holding"' in cause
    uncharged = problem(hoard, budget=50, budget_includes_holding=False)
    assert said(plan_of(uncharged, {"A": [0, 0]}), Topic.LIMITS) == []


def test_inventory_cost_is_not_blamed_for_what_a_lock_spends():
    locked = item(demand=[5], holding_cost=1, locks=(Lock("Acme", 1, 10),))
    (text,) = said(plan_of(problem(locked, budget=10), {"A": [10]}), Topic.LIMITS)
    assert text.startswith("The budget is overspent by 15")


def test_a_lock_above_the_budget():
    plan = plan_of(problem(item(demand=[10], locks=(Lock("Acme", 1, 10),)), budget=5))
    assert said(plan, Topic.LIMITS) == [
        "The budget is overspent by 15: the cost of locked orders alone is more than its 5. "
        "The plan adds nothing to that. Raise it to at least 20, or remove locks."
    ]


def test_an_overfull_warehouse_still_takes_vital_stock():
    gauze = item("gauze", [10], volume=1, lots=(Lot(100),))
    insulin = item("insulin", [5], volume=1, ved=Ved.VITAL)
    (text,) = said(plan_of(problem(gauze, insulin, warehouse=50), {"gauze": [0]}), Topic.LIMITS)
    assert text.startswith("The warehouse is overfull by 55 in period 1")
    assert "adds only what Vital items need. Find room for 105 in all" in text


def test_warnings_have_the_search_the_input_and_the_end_of_the_plan():
    plan = plan_of(problem(item(), warnings=("Item A has no class.",)), cut_short=True)
    search, given, end = warnings(plan)
    assert search.startswith("The search was cut short")
    assert given == "Item A has no class."
    assert end.startswith("Nothing is ordered for demand after period 2")


def test_a_digest_counts_what_it_leaves_out():
    items = [replace(item(), code=str(code)) for code in range(1203)]
    plan = plan_of(problem(*items), {each.code: [0, 0] for each in items}, cause=Cause.LOCK)
    short = [each for each in digest(attention(plan)) if each.severity is Severity.SERIOUS]
    assert [each.item for each in short] == ["0", "1", "2", ""]
    assert short[-1].text == "Shortage: 1,200 more like this."
