import csv
from dataclasses import replace
from pathlib import Path

import pytest

from planner.domain import Floor, Ved
from planner.loading import load
from planner.optimize import least_limits, solve
from planner.samples import HOSPITAL
from tests.builders import item, offer, orders, problem, units_below

CASES = Path(__file__).parents[1] / "cases"
RULES = [
    {**case, "case": f"{folder}/{case['case']}"}
    for folder in ("rules", "serve-first")
    for case in csv.DictReader((CASES / folder / "expected.csv").read_text().splitlines())
]


@pytest.fixture(scope="module")
def hospital():
    return load(HOSPITAL.path)


@pytest.mark.parametrize(
    ("limits", "cost"),
    [
        ({}, 26_463_352),
        ({"budget": 26_200_000}, 26_662_918),
        ({"warehouse": 4_495_000}, 26_470_906),
    ],
)
def test_the_hospitals_optimum_is_proven(hospital, limits, cost):
    plan = solve(replace(hospital, **limits))
    assert (plan.total_cost, plan.bound, plan.status) == (cost, cost, "met")


@pytest.mark.parametrize("budget", [26_081_667, 26_139_917])
def test_the_hospital_is_exact_at_budgets_that_are_hard_to_prove(hospital, budget):
    assert solve(replace(hospital, budget=budget)).gap == 0


def first_period_short(plan, classes):
    codes = {each.code for each in plan.problem.items if each.ved in classes}
    short = (s.period for s in plan.shortfalls if s.item in codes and s.kind is Floor.SERVICE)
    return min(short, default=None)


@pytest.mark.parametrize(
    ("budget", "classes", "first_short"),
    [
        (20_065_909, [Ved.VITAL], None),
        (20_066_000, [Ved.VITAL], None),
        (20_065_908, [Ved.VITAL], 8),
        (23_079_625, [Ved.VITAL, Ved.ESSENTIAL], None),
        (23_080_000, [Ved.VITAL, Ved.ESSENTIAL], None),
        (23_079_624, [Ved.VITAL, Ved.ESSENTIAL], 8),
        (11_655_000, [Ved.VITAL], 6),
        (26_003_620, list(Ved), None),
        (0, [Ved.VITAL], 1),
    ],
)
def test_the_hospital_is_rationed_by_priority(hospital, budget, classes, first_short):
    plan = solve(replace(hospital, budget=budget))
    assert first_period_short(plan, classes) == first_short
    assert (plan.rationed, plan.needed.budget, plan.needed.warehouse) == (True, 26_003_621, None)
    assert {shortfall.cause for shortfall in plan.shortfalls} == {"budget"}


def test_the_hospitals_least_limits_are_enough_and_nothing_less_is(hospital):
    least = least_limits(hospital)
    assert solve(replace(hospital, budget=least.budget)).status == "met"
    assert solve(replace(hospital, warehouse=least.warehouse)).status == "met"
    cramped = solve(replace(hospital, warehouse=least.warehouse - 1))
    assert {shortfall.cause for shortfall in cramped.shortfalls} == {"storage"}
    assert (least.budget, cramped.needed.warehouse) == (26_003_621, least.warehouse)


@pytest.mark.parametrize("case", RULES, ids=[case["case"] for case in RULES])
def test_each_rules_case_reaches_its_optimum_and_shortfalls(case):
    plan = solve(load(CASES / case["case"]), gap=0)
    assert plan.total_cost == pytest.approx(float(case["optimal_cost"]), abs=0.005)
    assert units_below(plan, Floor.SERVICE) == int(case["units_below_service"])
    assert units_below(plan, Floor.SAFETY_STOCK) == int(case["units_below_safety_stock"])
    assert (plan.gap, plan.rationed) == (0, False)


def test_the_textbook_lot_size():
    plan = solve(problem(item([90, 120, 80, 70], offer(0, order_cost=500), holding_cost=2)))
    assert (plan.total_cost, orders(plan)) == (1380, [("A", 1, 210), ("A", 3, 150)])


def test_a_store_of_100_items_is_as_good_as_the_best_known():
    plan, best_known = solve(load(CASES / "store-100.xlsx")), 10_891_858.36
    assert plan.bound <= best_known
    assert plan.total_cost <= best_known * 1.001
    assert plan.gap <= 0.001
