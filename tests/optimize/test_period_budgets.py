"""Tight budgets for each period, in stores where one order can take much of a period's money."""

from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.stores import tidy_store
from planner.domain import Floor, PeriodBudget, Ved
from planner.loading import load_tables, problem_of
from planner.optimize import SolveCache, solve
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.unavoidable import solve_items_alone
from planner.samples import HOSPITAL
from planner.tables import Adjustments

STORE = Path(__file__).parents[1] / "cases" / "store-100.xlsx"


def vital_service(budget):
    store = problem_of(load_tables(STORE), Adjustments(budget=budget, budget_every=1))
    items = [replace(each, safety_stock=0) for each in store.items if each.ved is Ved.VITAL]
    return replace(store, items=tuple(items))


def vital_floors_missed(problem):
    plan = solve(problem, time_limit=None, find_needed=False)
    floors = {each.code: each.service_floors for each in problem.items if each.ved is Ved.VITAL}
    return sum(
        each.quantity / floors[each.item][each.period - 1]
        for each in plan.shortfalls
        if each.kind is Floor.SERVICE and each.item in floors
    )


def fits(problem):
    parts = Decomposition.of(problem)
    rows, pool, required = parts.rows, parts.pool, solve_items_alone(parts).required
    choice = find_fit(parts.task(required, rows.stated), parts.run.params.fit).choice
    return (
        choice is not None
        and pool.admitted(required, choice).all()
        and (rows.in_users_units(pool.total_use(choice) - rows.stated) <= 0.005).all()
    )


@pytest.mark.parametrize(("budget", "is_enough"), [(3_290_517, True), (2_972_080, False)])
def test_vital_service_is_not_cut_where_each_period_can_just_pay_for_it(budget, is_enough):
    assert fits(vital_service(budget)) == is_enough


def test_what_is_left_for_a_level_that_is_cut_is_shared_out():
    missed = vital_floors_missed(vital_service(2_972_080))
    # The best known plan misses about 8 floors. With single swaps alone it is 18.09.
    assert 0 < missed < 11


def test_the_amounts_named_for_period_budgets_work_and_are_near_the_least():
    hospital = problem_of(load_tables(HOSPITAL.path), Adjustments(13_500_000, budget_every=3))
    hospital = replace(hospital, budget_split=())
    needed = solve(hospital).needed
    amounts = [use.used for use in needed.obstacles]
    least_by_scip = [9_781_779, 9_780_595, 6_515_081]
    assert amounts == pytest.approx(least_by_scip, rel=0.005)
    grown = zip(hospital.period_budgets, amounts, strict=True)
    budgets = tuple(replace(budget, amount=amount) for budget, amount in grown)
    assert fits(replace(hospital, budget=needed.budget, period_budgets=budgets))


def test_the_least_budget_for_a_split_works_and_is_near_the_least():
    tables, cache = load_tables(HOSPITAL.path), SolveCache()
    least = solve(problem_of(tables, Adjustments(13_500_000, budget_every=3)), cache=cache).needed
    assert least.budget == pytest.approx(9_781_779 * 8 / 3, rel=0.005)
    at_least = problem_of(tables, Adjustments(least.budget, budget_every=3))
    assert not solve(at_least, gap=0.05, cache=cache).shortfalls


def test_vital_service_that_is_cut_gets_what_the_later_budgets_can_buy():
    hospital = problem_of(load_tables(HOSPITAL.path), Adjustments(16_557_143, budget_every=1))
    missed = vital_floors_missed(hospital)
    # The best known plan misses about 6 floors. A poor search misses 45.
    assert 0 < missed < 7


def test_vital_service_lasts_as_long_as_a_few_large_orders_can_be_fitted():
    store = tidy_store(25, 12, seed=9)
    budget = store.budget * 0.75
    ranges = tuple(PeriodBudget(first, first + 1, budget / 6) for first in range(1, 12, 2))
    store = replace(store, budget=budget, budget_includes_holding=True, period_budgets=ranges)
    vital = {each.code for each in store.items if each.ved is Ved.VITAL}
    plan = solve(store, time_limit=None, find_needed=False)
    cut = [
        each.period
        for each in plan.shortfalls
        if each.item in vital and each.kind is Floor.SERVICE and not each.cause.unavoidable
    ]
    assert min(cut) >= 6
