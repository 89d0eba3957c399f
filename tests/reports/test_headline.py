from dataclasses import replace

import pytest

from planner.domain import Cause, Lot, Needed, Offer, PeriodBudget, Ved, Zone
from planner.domain.limits import LimitUse, limits_of
from planner.reports.headline import headline, proof, tone
from planner.reports.needs import what_it_would_take
from planner.reports.notice import Severity
from tests.reports.plans import item, plan_of, problem

VITAL = item("1", [5, 5, 5], ved=Ved.VITAL)
ESSENTIAL = item("2", [5, 5, 5])
DESIRABLE = item("13", [5, 5, 5], ved=Ved.DESIRABLE)


def test_all_is_well():
    plan = plan_of(problem(VITAL))
    assert headline(plan) == "Every item meets its service level and safety stock throughout."
    assert tone(plan) is Severity.NOTE


def test_a_budget_that_is_too_small():
    case = problem(VITAL, ESSENTIAL, DESIRABLE, budget=25_000_000)
    plan = plan_of(case, {"13": [5, 0, 0]}, needed=Needed(budget=26_003_621))
    assert headline(plan) == (
        "The budget is 1,003,621 too small. Vital and Essential items are supplied throughout; "
        "item 13 runs short from period 2."
    )
    assert tone(plan) is Severity.SERIOUS


def test_a_supplier_that_is_too_slow():
    slow = item("7", [5, 0, 5], [Offer("Acme", 1, lead_time=2)], ved=Ved.VITAL)
    plan = plan_of(problem(slow), {"7": [5, 0, 0]}, cause=Cause.LEAD_TIME)
    assert headline(plan) == "Item 7 runs short in period 1: its quickest supplier needs 2 periods."
    assert tone(plan) is Severity.CRITICAL


def test_thousands_of_shortages_are_counted_not_listed():
    items = [replace(VITAL if code < 1200 else ESSENTIAL, code=str(code)) for code in range(2000)]
    orders = {each.code: [5, 0, 0] for each in items}
    plan = plan_of(problem(*items, budget=20_000), orders, needed=Needed(budget=60_000))
    assert headline(plan) == (
        "The budget is 40,000 too small. 2,000 items (1,200 Vital) run short, starting in period 2."
    )


def test_only_safety_stock_is_missed():
    plan = plan_of(problem(item(safety_stock=3), warehouse=20), cause=Cause.STORAGE)
    assert headline(replace(plan, needed=Needed(warehouse=24))) == (
        "The warehouse is 4 too small. All items are supplied throughout; item A falls below "
        "safety stock from period 1."
    )
    assert tone(plan) is Severity.WARNING


def test_rationing_with_no_figure_still_names_what_is_lacking():
    plan = plan_of(problem(VITAL, budget=10), {"1": [5, 0, 0]})
    assert headline(plan).startswith("There is not enough money. Item 1 runs short")
    assert headline(replace(plan, cut_short=True)).startswith("The search was stopped before")


def test_an_overrun_is_in_the_headline():
    gauze = item("G", [10, 10], volume=1, lots=(Lot(100),))
    plan = plan_of(problem(gauze, warehouse=50), {"G": [0, 0]})
    assert headline(plan).startswith("The warehouse is overfull by up to 50 from period 1. Every")
    assert tone(plan) is Severity.WARNING


@pytest.mark.parametrize(
    ("bound", "text"),
    [
        (30, "Proven to be the cheapest plan."),
        (29.9696, "Proven to be within 0.11% of the least possible cost."),
        (None, "Within all the rules; not proven to be the cheapest."),
    ],
)
def test_proof(bound, text):
    assert proof(plan_of(problem(VITAL), bound=bound)) == text


LIMITED = problem(
    VITAL, budget=10, warehouse=5, period_budgets=(PeriodBudget(1, 2, 7),), zones=(Zone("Cold", 1),)
)
LIMITS = {(limit.name, limit.first_period): limit for limit in limits_of(LIMITED)}


@pytest.mark.parametrize(
    ("needed", "text"),
    [
        (Needed(), ""),
        (Needed(budget=30), "Raise the budget to 30."),
        (Needed(30, 8), "Raise the budget to 30, or the warehouse to 8: either is enough."),
        (
            Needed(30, 8, together=True),
            "Raise the budget to 30 and the warehouse to 8: neither is enough alone.",
        ),
        (
            Needed(obstacles=(LimitUse(LIMITS["Budget for periods 1 to 2", 1], 20),)),
            "Raise the budget for periods 1 to 2 to 20.",
        ),
        (
            Needed(obstacles=(LimitUse(LIMITS["Cold", 1], 4), LimitUse(LIMITS["Cold", 2], 3))),
            "Raise the storage zone Cold to 4.",
        ),
    ],
)
def test_what_it_would_take(needed, text):
    assert what_it_would_take(LIMITED, needed) == text
