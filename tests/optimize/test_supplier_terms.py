"""Fees, minimum values, calendars, dated prices and funds: by hand, and on seeded cases."""

from dataclasses import replace
from itertools import product

import pytest

from planner.domain import (
    Calendar,
    Lock,
    Maximum,
    OrderCalendar,
    OrderLine,
    PeriodBudget,
    Plan,
    Supplier,
    Ved,
    audit,
    replay,
)
from planner.optimize import least_limits, solve
from planner.optimize.model.params import Size, SolveParams
from tests.builders import item, offer, orders, problem, shortfalls
from tests.optimize.joint_stores import limited, store


@pytest.fixture(params=[None, Size.LARGE], ids=["small", "large"])
def plan_for(request):
    return lambda case: solve(case, params=SolveParams.of(case, request.param))


def needed(demand, *offers, **facts):
    return item(demand, *offers or [offer()], **{"holding_cost": 0.1, "stockout_cost": 9} | facts)


def buying(*items, **limits):
    return problem(*items, budget_includes_holding=False, **limits)


def acme(*items, limits=None, **terms):
    return buying(*items, suppliers=(Supplier("Acme", **terms),), **limits or {})


def test_one_fee_gathers_the_lines_of_two_items(plan_for):
    plan = plan_for(acme(needed([10, 10]), needed([0, 10], code="B"), delivery_fee=3))
    assert orders(plan) == [("A", 1, 20), ("B", 1, 10)]
    assert (plan.costs.ordering, plan.total_cost) == (3, 35)


def test_a_little_surplus_buys_free_delivery(plan_for):
    plan = plan_for(acme(needed([18]), delivery_fee=5, free_from=20))
    assert (orders(plan), plan.costs.ordering) == ([("A", 1, 20)], 0)


def test_a_minimum_is_reached_by_buying_ahead_and_then_beyond_need(plan_for):
    assert orders(plan_for(acme(needed([10, 10, 10, 10]), minimum_value=20))) == [
        ("A", 1, 20),
        ("A", 3, 20),
    ]
    assert orders(plan_for(acme(needed([10, 10]), minimum_value=50))) == [("A", 1, 50)]


@pytest.mark.parametrize(
    ("terms", "minimum", "missed", "cause"),
    [
        ({"capacity": 20}, 21, [1, 2, 3], "supplier_minimum"),
        ({"capacity": 20, "calendar": OrderCalendar(2, 2)}, 21, [1, 2, 3], "supplier_minimum"),
        ({"calendar": OrderCalendar(2, 2)}, 0, [1], "calendar"),
        ({"valid_from": 3}, 0, [1, 2], "no_offer"),
        ({"valid_to": 0, "lead_time": 1}, 0, [1, 2, 3], "no_offer"),
        ({"valid_to": 1, "useful_life": 2}, 0, [3], "shelf_life"),
    ],
)
def test_causes(plan_for, terms, minimum, missed, cause):
    plan = plan_for(acme(needed([5, 5, 5], offer(**terms)), minimum_value=minimum))
    assert shortfalls(plan) == [("A", period, "service", 5, cause) for period in missed]
    assert not plan.rationed


def test_a_minimum_that_only_a_slow_offer_reaches(plan_for):
    case = acme(needed([5, 0], offer(capacity=5), offer(2, lead_time=1)), minimum_value=20)
    plan = plan_for(case)
    assert (shortfalls(plan), plan.rationed) == (
        [("A", 1, "service", 5, "supplier_minimum")],
        False,
    )


def test_a_maximum_stock_gives_way_to_a_minimum_that_a_floor_needs(plan_for):
    plan = plan_for(acme(needed([5], maximum=Maximum(1, (5,))), minimum_value=30))
    assert (orders(plan), plan.shortfalls) == ([("A", 1, 30)], ())


def test_a_lock_is_brought_up_to_the_minimum_or_stands(plan_for):
    locked = needed([5], locks=(Lock("Acme", 1, 5),))
    both = (locked, needed([0], code="B"))
    assert orders(plan_for(acme(*both, minimum_value=8))) == [("A", 1, 5), ("B", 1, 3)]
    for case in (acme(locked, minimum_value=8), acme(*both, minimum_value=8, limits={"budget": 7})):
        plan = plan_for(case)
        assert (orders(plan), plan.rationed) == ([("A", 1, 5)], False)
        assert plan.purchase_orders[0].is_below_minimum


def test_it_buys_ahead_of_a_price_rise_but_not_short_dated_stock(plan_for):
    cheap, dear = offer(1, valid_to=1), offer(2, valid_from=2)
    assert orders(plan_for(buying(needed([5, 5, 5], cheap, dear)))) == [("A", 1, 15)]
    short_dated = needed([5, 5, 5], replace(cheap, useful_life=2), dear)
    assert orders(plan_for(buying(short_dated))) == [("A", 1, 10), ("A", 3, 5)]


def test_a_desirable_order_with_a_minimum_takes_nothing_from_a_vital_item(plan_for):
    vital = needed([40], offer(supplier="Bolt"), ved=Ved.VITAL, code="V")
    case = acme(vital, needed([10], ved=Ved.DESIRABLE), minimum_value=30, limits={"budget": 60})
    plan = plan_for(case)
    assert (orders(plan), plan.needed.budget) == ([("V", 1, 40)], 70)
    assert shortfalls(plan) == [("A", 1, "service", 10, "budget")]


def test_desirable_goods_make_up_a_minimum_that_the_vital_order_needs(plan_for):
    vital = needed([10], offer(capacity=10), ved=Ved.VITAL, code="V")
    others = needed([30], offer(supplier="Bolt"), code="E"), needed([5], ved=Ved.DESIRABLE)
    plan = plan_for(acme(vital, *others, minimum_value=30, delivery_fee=2, limits={"budget": 40}))
    assert orders(plan) == [("V", 1, 10), ("E", 1, 8), ("A", 1, 20)]


def test_a_fund_is_spent_on_its_own_items_and_is_named(plan_for):
    budgets = (PeriodBudget(1, 1, 100), PeriodBudget(1, 1, 6, fund="Malaria"))
    items = needed([10], ved=Ved.VITAL, fund="Malaria"), needed([10], code="B")
    for terms in ({}, {"delivery_fee": 50}):
        plan = plan_for(acme(*items, limits={"period_budgets": budgets}, **terms))
        assert orders(plan) == [("A", 1, 6), ("B", 1, 10)]
        [obstacle] = plan.needed.obstacles
        assert obstacle.limit.fund == "Malaria"
        assert 10 <= obstacle.used <= 10.03


def test_fees_and_minimums_hold_in_the_look_ahead(plan_for):
    going_on = needed([10, 10], offer(lead_time=1), stock=10, look_ahead=(10,))
    limits = {"look_ahead": Calendar(("3",))}
    plan = plan_for(acme(going_on, delivery_fee=3, minimum_value=25, limits=limits))
    assert (orders(plan), audit(plan)) == ([("A", 1, 25)], [])


def test_the_least_budget_pays_the_fee_and_the_minimum():
    assert least_limits(acme(needed([10, 10]), delivery_fee=3, minimum_value=25)).budget == 28


def test_with_no_time_the_minimums_are_still_met():
    case = store(3, items=30, periods=8)
    plan = solve(case, time_limit=0)
    assert (plan.cut_short, bool(plan.orders), audit(plan)) == (True, True, [])


@pytest.mark.parametrize("seed", range(6))
def test_scip_agrees_with_trying_every_plan(seed):
    terms = Supplier("Acme", seed % 3 * 2, free_from=[None, 9][seed % 2], minimum_value=seed + 2)
    items = (
        needed([1, 2], offer(capacity=4), holding_cost=0.4),
        needed([seed % 2, 1], offer(2, capacity=3, order_cost=0.5), code="B", holding_cost=0.7),
    )
    case = problem(*items, suppliers=(terms,))

    def plans(each):
        for units in product(range(each.offers[0].capacity + 1), repeat=2):
            lines = [
                OrderLine(each.code, each.offers[0], t, n) for t, n in enumerate(units, 1) if n
            ]
            yield replay(each, lines, each.demand)

    every = (Plan(case, both) for both in product(*map(plans, items)))
    best = min(plan.total_cost for plan in every if not audit(plan))
    assert solve(case, gap=0).total_cost == pytest.approx(best)


@pytest.mark.parametrize("seed", range(30))
def test_the_large_store_bound_holds_for_every_schedule(seed):
    case = store(seed) if seed % 3 else limited(store(seed), seed // 3, 1.0)
    exact, large = solve(case, gap=0), solve(case, params=SolveParams.of(case, Size.LARGE))
    assert (exact.gap, large.rationed, large.problem) == (0, False, exact.problem)
    assert large.bound - 0.005 <= exact.total_cost <= large.total_cost + 0.005


@pytest.mark.parametrize("seed", [0, 3, 6, 9])
def test_the_budget_that_is_needed_is_enough(plan_for, seed):
    case = limited(store(seed), 0, 0.6)
    plan = plan_for(case)
    assert plan.rationed
    assert not plan_for(replace(case, budget=plan.needed.budget)).rationed


def vital_units_short(plan):
    vital = {each.code for each in plan.problem.items if each.ved is Ved.VITAL}
    missed = (s for s in plan.shortfalls if s.kind == "service" and s.item in vital)
    return sum(s.quantity for s in missed if s.cause in ("budget", "storage"))


def test_the_schedule_search_ends_where_a_new_line_joins_standing_locks():
    case = limited(store(10, items=6, periods=5), 10, 0.7)
    assert audit(solve(case, params=SolveParams.of(case, Size.LARGE), find_needed=False)) == []


def test_vital_service_is_whole_where_a_schedule_for_it_fits():
    case = store(80, items=6, periods=5)
    params = SolveParams.of(case, Size.LARGE)
    each = round(0.2 * sum(solve(case, params=params).spend_by_period))
    case = replace(case, period_budgets=tuple(PeriodBudget(t, t, each) for t in range(1, 6)))
    plan = solve(case, params=params, find_needed=False)
    assert (plan.rationed, vital_units_short(plan)) == (True, 0)


def test_an_early_minimum_that_does_not_fit_leaves_later_orders_open(plan_for):
    vital = needed([10] * 6, ved=Ved.VITAL)
    first = (PeriodBudget(1, 1, 15),)
    plan = plan_for(acme(vital, minimum_value=20, limits={"period_budgets": first}))
    assert [(s.period, s.quantity) for s in plan.shortfalls] == [(1, 10)]


def test_the_least_warehouse_is_found_where_a_budget_binds_too():
    cheap, dear = offer(1, valid_to=1), offer(2, valid_from=2)
    case = acme(
        needed([10] * 4, cheap, dear, volume=1),
        delivery_fee=1,
        limits={"period_budgets": (PeriodBudget(1, 1, 21),), "warehouse": 5},
    )
    assert solve(case, params=SolveParams.of(case, Size.LARGE)).needed.warehouse == 10
