"""A budget that is split evenly: the least that works, and What if, follow the slider."""

from dataclasses import replace

import pytest

from planner.domain import PeriodBudget, Resource, Zone
from planner.domain.split import budget_covering, shares_of, with_budget
from planner.loading import load_tables, problem_of
from planner.optimize import Worth, least_limits, marginal_worth, solve, sweep
from planner.reports import frames
from planner.reports.needs import least_that_works
from planner.samples import HOSPITAL
from planner.tables import Adjustments
from tests.builders import item, offer, orders, problem

# 30 units in the first period, at 2 each: 60 is a third of 180, though all three cost only 100.
THIRDS = replace(problem(item([30, 10, 10], offer(2), stockout_cost=5)), budget_split=(1, 2, 3))


@pytest.mark.parametrize("budget", [None, 0, 100, 179.9, 180, 500])
def test_the_least_budget_pays_for_the_range_that_needs_the_most(budget):
    case = with_budget(THIRDS, budget)
    assert least_limits(case).budget == 180
    plan = solve(case)
    assert plan.rationed == (budget is not None and budget < 180)
    assert plan.needed.budget == (180 if plan.rationed else None)
    assert not plan.needed.obstacles


def test_the_planners_own_period_budgets_stay_and_can_be_what_is_in_the_way():
    case = with_budget(replace(THIRDS, period_budgets=(PeriodBudget(1, 1, 50),)), 90)
    needed = solve(case).needed
    assert (needed.budget, [use.used for use in needed.obstacles]) == (180, [60])
    assert least_that_works(case, needed) == {}


def test_a_budget_and_a_warehouse_that_are_both_too_small_work_as_a_pair():
    bulky = replace(THIRDS, items=(replace(THIRDS.items[0], volume=1),), warehouse=5)
    case = with_budget(bulky, 90)
    needed = solve(case).needed
    assert needed.together
    assert least_that_works(case, needed) == {Resource.BUDGET: 180, Resource.STORAGE: 30}


def test_a_zone_in_the_way_names_the_split_budget_that_works():
    cold = replace(THIRDS.items[0], volume=1, zone="Fridge")
    needed = solve(
        with_budget(replace(THIRDS, items=(cold,), zones=(Zone("Fridge", 5),)), 90)
    ).needed
    assert (needed.budget, [use.used for use in needed.obstacles]) == (180, [30])


def test_the_least_warehouse_holds_the_stock_on_hand():
    case = problem(item([40, 10, 10], offer(), stock=50, volume=1), warehouse=100)
    least = least_that_works(case, least_limits(case))[Resource.STORAGE]
    assert least == 50
    assert not solve(replace(case, warehouse=least)).overruns


def test_no_share_loses_a_cent_that_is_needed():
    ends = (3, 6, 8)
    for cents in range(1000, 1040):
        spends = [1, cents / 100, 1]
        assert shares_of(budget_covering(spends, ends), ends)[1].amount >= spends[1]


def test_the_curve_goes_past_todays_budget_and_each_point_is_the_sliders_plan():
    plans = list(sweep(with_budget(THIRDS, 60), Resource.BUDGET, points=4))
    assert plans[-1].problem.budget >= 180
    assert not plans[-1].shortfalls
    for plan in plans:
        assert orders(plan) == orders(solve(with_budget(THIRDS, plan.problem.budget)))


def test_another_amount_gives_the_problem_of_the_slider():
    tables = load_tables(HOSPITAL.path)
    for start, amount in ((13_500_000, 20_000_000.01), (float("inf"), 7), (7, None)):
        before = problem_of(tables, Adjustments(start, budget_every=3))
        slider = Adjustments(amount or float("inf"), budget_every=3)
        assert with_budget(before, amount) == problem_of(tables, slider)


def test_more_money_reaches_each_range():
    plan = solve(with_budget(THIRDS, 120))
    assert marginal_worth(plan, Resource.BUDGET, step=6) == Worth(6, 3, 1)


def test_the_budget_table_counts_each_range_from_its_start():
    case = with_budget(replace(THIRDS, budget_split=(2, 3)), 120)
    case = replace(case, items=(replace(case.items[0], useful_life=1),))
    table = frames.budget_by_period(solve(case))
    assert table["Period budget"].tolist() == [80, 80, 40]
    assert table["Period budget left"].tolist() == [20, 0, 20]
