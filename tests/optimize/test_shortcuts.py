"""Each shortcut against SCIP, which is the full statement of the model."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.single_model import solve_as_one_model
from benchmarks.stores import tidy_store, untidy_store
from planner.domain import Floor, Lock, audit
from planner.optimize import compile_now, solve
from planner.optimize.master.branching import branch
from planner.optimize.model.arrays import STORED
from planner.optimize.model.item_arrays import column_of, plan_of
from planner.optimize.model.params import MipLimit
from planner.optimize.model.requirements import COST, NOTHING, SPEND, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.model.space import overflowing
from planner.optimize.model.terms import terms_of
from planner.optimize.pricing.dp import batch
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.primal.swaps import by_swaps
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.overruns import within
from planner.optimize.stages.unavoidable import solve_items_alone
from tests.builders import item, offer, problem, units_below
from tests.optimize.strategies import problems, unlimited_problems

ONE_ITEM = unlimited_problems(count=1, periods=6)


def cost_task(case):
    parts = Decomposition.of(case)
    return parts.task(*within(parts, solve_items_alone(parts).required, parts.rows.stated), COST)


def floors_and_limits(case, limits):
    parts = Decomposition.of(case)
    allowed = parts.rows.in_own_units(np.array(limits, float))
    return parts.pool, Requirements.of(parts.instance.floors), allowed


@st.composite
def priced_items(draw):
    """One item with its unavoidable shortfalls, and prices on money and on each period's space."""
    parts = Decomposition.of(draw(ONE_ITEM))
    duals = [draw(st.sampled_from([0.0, 0.5, 3.0])) for _ in parts.rows.limits]
    return parts, solve_items_alone(parts), np.array(duals)


@given(priced_items(), st.sampled_from([COST, SPEND]), st.sampled_from([inf, 0, 5]))
def test_the_programme_bounds_scip_and_matches_it_where_it_claims_to_be_exact(case, aim, room):
    parts, alone, duals = case
    pool, pricer, everyone = parts.pool, parts.pricer, parts.instance.everyone
    most = pool.figures[alone.choice, STORED] + room
    asked = (required := replace(alone.required.unguided(), most_stored=most), aim, duals)
    optimum = pool.priced(aim, duals, pricer.price_by_mip(alone.choice, *asked, MipLimit()).columns)
    assert pricer.bound(everyone, *asked)[1] <= optimum + 1e-6
    assert pricer.quick_bound(everyone, *asked) <= optimum + 1e-6
    columns, gaps = pricer.price(everyone, *asked)
    if gaps == 0:
        assert pool.admitted(required, columns)
        assert pool.priced(aim, duals, columns) == pytest.approx(optimum)


@given(priced_items())
def test_no_store_is_said_to_overflow_with_floors_that_scip_fits_into_it(case):
    parts, alone, duals = case
    required, for_space = alone.required.unguided(), duals * ~parts.rows.is_budget
    smallest = parts.pricer.price_by_mip(alone.choice, required, NOTHING, for_space, MipLimit())
    assert not overflowing(parts.pool, required, parts.pool.total_use(smallest.columns)).any()


def test_a_store_overflows_where_floors_and_stock_on_hand_exceed_it():
    empty = item([10, 20, 30], offer(), safety_stock=5, volume=2)
    stocked = item([50, 10, 0], offer(), code="B", stock=70, volume=1)
    case = problem(empty, stocked)
    assert not overflowing(*floors_and_limits(case, [0, 100, 70, 80])).any()
    full = overflowing(*floors_and_limits(case, [0, 99, 70, 79]))
    assert full.tolist() == [False, True, False, True]


def test_a_lock_that_can_arrive_later_does_not_overflow_the_store():
    offers = offer(1), offer(2, lead_time=1)
    locked = item([0, 10], *offers, locks=(Lock("Acme", 1, 10),), volume=1)
    assert not overflowing(*floors_and_limits(problem(locked), [inf, 0, 10])).any()


@pytest.mark.parametrize("offers", [(), (offer(1),)], ids=["no supplier at all", "one supplier"])
def test_many_items_that_cannot_be_bought_are_planned(offers):
    unsold = [item([500] * 3, code=f"N{n}", stock=600, stockout_cost=1) for n in range(70)]
    plan = solve(problem(item([500] * 3, *offers, stockout_cost=2), *unsold, budget=1000))
    assert sum(line.quantity for line in plan.orders) == (1000 if offers else 0)


def test_a_floor_is_met_where_only_buying_far_ahead_can_meet_it():
    # The price breaks exclude each other, so the supplier has half of what they add up to.
    breaks = offer(1, capacity=1000), offer(0.9, capacity=1000, minimum=10)
    swabs = item([0, 0, 2000, 2000], *breaks, holding_cost=1)
    parts = Decomposition.of(problem(swabs))
    required, duals = Requirements.of(parts.instance.floors), parts.rows.unit_dual(BUDGET_ROW)
    columns = parts.pricer.price(parts.instance.everyone, required, COST, duals).columns
    assert parts.pool.figures[columns[0], STORED].tolist() == [1000, 2000, 3000, 2000]


@given(priced_items(), st.sampled_from([1, 1, 3]))
def test_the_programme_gives_the_same_real_plan_compiled_or_not(case, grid):
    parts, alone, duals = case
    instance, everyone, arrays = parts.instance, parts.instance.everyone, parts.instance.arrays
    terms = terms_of(parts.pool, everyone, alone.required, COST, duals)
    asked = batch.Batch(everyone, terms, np.array([grid]))
    table = np.full(batch.table_sizes(arrays, asked)[0], np.nan)
    results, again = batch.room_for(arrays, asked), batch.room_for(arrays, asked)
    batch.best_plans(arrays, asked, everyone, table, results)
    compile_now()(arrays, asked, everyone, table, again)
    assert [each.tolist() for each in again] == [each.tolist() for each in results]
    figures, packs = results.figures[0], results.packs
    plan = plan_of(instance.problem.items[0], packs, figures[0])
    replayed = column_of(plan, instance.units.money)
    assert replayed.figures == pytest.approx(figures)


@given(problems(shares=(1.0, 0.97, 0.9)))
def test_the_decomposition_matches_one_scip_model(case):
    plan = solve(case)
    assume(not plan.overruns)
    single = solve_as_one_model(case)
    assert plan.rationed == (single.bound == inf)
    if not plan.rationed:
        assert plan.total_cost == pytest.approx(single.cost)
        rough = solve(case, gap=0.2)
        assert rough.bound - 1e-6 <= single.cost <= rough.total_cost + 1e-6


@given(problems(shares=(0.97, 0.9)))
def test_branching_keeps_the_optimum_between_its_bound_and_its_plan(case):
    task = cost_task(case)
    start = find_fit(task, task.run.params.fit).choice
    assume(start is not None)
    no_duals, effort = np.zeros_like(task.allowed), task.run.params.cost
    choice, bound = branch(task, start, 0.0, no_duals, 0.02, effort, by_swaps)
    assert task.fits(choice)
    optimum = solve_as_one_model(case).cost / 10.0**task.pool.instance.units.money
    assert bound - 1e-6 <= optimum <= task.value(choice) + 1e-6


@pytest.mark.parametrize("lead_time", [0, 2])
def test_millions_of_units_reach_scips_optimum(lead_time):
    tablets = item(
        [1_000_003, 1_200_011, 900_007, 1_100_000, 1_000_001, 950_000],
        offer(0.031, capacity=2_500_000, order_cost=400, lead_time=lead_time),
        offer(0.029, "Bulk", pack_size=5000, minimum=3_000_000, lead_time=3),
        stock=1_300_000,
        safety_stock=400_001,
        holding_cost=0.0006,
        stockout_cost=0.1,
    )
    plan = solve(problem(tablets))
    assert plan.total_cost == pytest.approx(solve_as_one_model(problem(tablets)).cost, abs=0.005)
    assert plan.gap == 0
    assert units_below(plan, Floor.SERVICE) == (900_014 if lead_time else 0)


def test_a_perishable_item_by_the_million_gets_a_close_bound():
    tablets = item(
        [
            1181344,
            1119168,
            1119168,
            932640,
            994816,
            932640,
            808288,
            870464,
            808288,
            1119168,
            870464,
            1243520,
        ],
        offer(0.04, "X", pack_size=200, capacity=8020704, lead_time=2, order_cost=25),
        offer(0.04004, "Y", pack_size=200, capacity=9264224),
        offer(0.04393, "Z", capacity=4476672, minimum=1056992, order_cost=50),
        safety_stock=435232,
        service_level=0.95,
        useful_life=9,
        holding_cost=0.000838,
        stockout_cost=0.08377,
        stock=870464,
    )
    assert solve(problem(tablets)).gap <= 0.001


def test_a_capacity_that_only_just_suffices_is_no_shortfall_on_a_coarse_grid():
    tablets = item([999_983] * 6, offer(0.03, capacity=999_983), holding_cost=0.001)
    assert solve(problem(tablets)).shortfalls == ()


@pytest.mark.parametrize("seed", [1, 3], ids=["even", "one item dominates"])
def test_a_store_is_planned_within_its_proven_gap(seed):
    plan = solve(tidy_store(60, seed=seed))
    assert (plan.rationed, audit(plan)) == (False, [])
    assert plan.gap <= 0.001


def test_an_untidy_store_is_rationed_by_priority_and_told_what_would_do():
    store = untidy_store(40)
    plan = solve(store)
    vital = {each.code for each in store.items if each.ved == "Vital"}
    rationed = [each for each in plan.shortfalls if not each.cause.unavoidable]
    assert rationed
    assert not [each for each in rationed if each.item in vital and each.kind is Floor.SERVICE]
    needed = plan.needed
    grown = {use.limit.name: use.used for use in needed.obstacles}
    enough = replace(
        store,
        budget=needed.budget or store.budget,
        warehouse=needed.warehouse or store.warehouse,
        period_budgets=tuple(
            replace(b, amount=grown.get(f"Budget for periods {b.first} to {b.last}", b.amount))
            for b in store.period_budgets
        ),
        zones=tuple(replace(z, capacity=grown.get(z.name, z.capacity)) for z in store.zones),
    )
    assert not solve(enough, gap=0.01).rationed
    only_the_budget = replace(store, period_budgets=(), zones=(), warehouse=None)
    needed = solve(only_the_budget).needed.budget
    assert not solve(replace(only_the_budget, budget=needed)).rationed
    assert solve(replace(only_the_budget, budget=needed * 0.998)).rationed
