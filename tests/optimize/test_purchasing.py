"""One rule to a test, small enough to check by hand."""

import pytest

from planner.domain import Lock, Lot, OpenOrder, PeriodBudget, Zone
from planner.optimize import solve
from tests.builders import item, offer, orders, problem, shortfalls


def test_a_need_of_40_in_packs_of_10_is_4_packs():
    (line,) = solve(problem(item([40], offer(pack_size=10)))).orders
    assert (line.packs, line.quantity) == (4, 40)


def test_one_pack_costs_its_pack_price():
    plan = solve(problem(item([100], offer(11.55 / 100, pack_size=100))))
    assert plan.total_cost == pytest.approx(11.55)


def test_stock_that_has_expired_is_reported_and_not_counted_on():
    plan = solve(problem(item([50], offer(), lots=(Lot(100, 0),), volume=1), warehouse=50))
    assert (orders(plan), plan.items[0].expired_before_start) == ([("A", 1, 50)], 100)


@pytest.mark.parametrize(
    ("lead_time", "ordered", "short"),
    [(0, [("A", 1, 10)], []), (1, [], [("A", 1, "service", 10, "lead_time")])],
)
def test_a_late_open_order_does_not_cover_an_early_need(lead_time, ordered, short):
    late = item([10, 0, 0, 0, 0, 0], offer(lead_time=lead_time), open_orders=(OpenOrder(100, 6),))
    plan = solve(problem(late))
    assert (orders(plan), shortfalls(plan)) == (ordered, short)


def test_a_price_break_is_taken_when_it_pays():
    offers = offer(10), offer(8, minimum=100)
    assert solve(problem(item([85], *offers))).total_cost == 800
    assert solve(problem(item([75], *offers))).total_cost == 750


def test_one_supplier_takes_one_line_a_period_whatever_its_lead_times():
    plan = solve(problem(item([5, 10], offer(capacity=5), offer(capacity=5, lead_time=1))))
    assert sum(shortfall.quantity for shortfall in plan.shortfalls) == 5


def test_a_lock_is_placed_exactly_and_a_lock_of_0_forbids():
    locks = Lock("Acme", 1, 25), Lock("Acme", 3, 0)
    plan = solve(problem(item([10, 10, 10], offer(), locks=locks, holding_cost=1)))
    assert [(line.period, line.quantity, line.locked) for line in plan.orders] == [
        (1, 25, True),
        (2, 5, False),
    ]


def test_a_pack_that_outlasts_its_life_is_bought_again():
    plan = solve(problem(item([10] * 4, offer(pack_size=100), useful_life=2, holding_cost=0.1)))
    assert orders(plan) == [("A", 1, 100), ("A", 3, 100)]
    assert [row.expired for row in plan.items[0].ledger] == [0, 80, 0, 80]


def test_good_stock_is_not_thrown_away_to_save_inventory_cost():
    plan = solve(problem(item([1, 1, 1], offer(), stock=50, useful_life=4, holding_cost=9)))
    assert [row.closing for row in plan.items[0].ledger] == [49, 48, 0]


def test_a_period_budget_moves_buying_earlier():
    plan = solve(
        problem(
            item([10, 10], offer(), holding_cost=0.5),
            period_budgets=(PeriodBudget(2, 2, 4), PeriodBudget(1, 2, 100)),
        )
    )
    assert orders(plan) == [("A", 1, 16), ("A", 2, 4)]


def test_a_zone_holds_only_its_own_items():
    cold = item([10, 10], offer(order_cost=50), code="cold", volume=1, zone="Fridge")
    dry = item([10, 10], offer(order_cost=50), code="dry", volume=1)
    plan = solve(problem(cold, dry, zones=(Zone("Fridge", 10),)))
    assert orders(plan) == [("cold", 1, 10), ("cold", 2, 10), ("dry", 1, 20)]


@pytest.mark.parametrize(
    ("short", "cause"),
    [
        (item([5, 5], offer(lead_time=2, capacity=1)), "lead_time"),
        (item([5, 5], offer(capacity=3), useful_life=6), "supplier_capacity"),
        (item([5, 5], offer(capacity=3, lead_time=1), stock=5), "supplier_capacity"),
        (item([5, 5], offer(capacity=4, pack_size=5)), "supplier_capacity"),
        (item([5, 5], offer(capacity=99), useful_life=1, safety_stock=2), "shelf_life"),
        (item([5, 5], offer(capacity=99), useful_life=6, locks=(Lock("Acme", 1, 0),)), "lock"),
        (item([5, 5], stock=5), "no_offer"),
    ],
)
def test_an_unavoidable_shortfall_has_its_cause_and_leaves_the_others_optimal(short, cause):
    textbook = item([90, 120], offer(0, order_cost=500), code="B", holding_cost=2)
    plan = solve(problem(short, textbook, budget=10_000))
    assert {(each.item, each.cause) for each in plan.shortfalls} == {("A", cause)}
    assert (plan.items[1].costs.total, plan.gap, plan.rationed) == (740, 0, False)


def test_service_comes_before_safety_stock_and_both_before_cost():
    plan = solve(problem(item([8, 8], offer(1000, capacity=9), safety_stock=5)))
    assert shortfalls(plan) == [
        ("A", 1, "safety_stock", 4, "supplier_capacity"),
        ("A", 2, "safety_stock", 3, "supplier_capacity"),
    ]


def test_every_order_is_paid_for_in_the_exact_finish():
    # With `donotmultaggr`, SCIP's presolving dropped a payment from this model.
    free = offer(0, minimum=6, order_cost=3)
    overstocked = item(
        [10, 5, 12, 1],
        free,
        safety_stock=6,
        service_level=0,
        useful_life=3,
        holding_cost=2,
        stockout_cost=2,
        volume=2.5,
        lots=(Lot(6), Lot(24, 2)),
        locks=(Lock("Acme", 2, 0),),
    )
    cold = item(
        [1, 1, 6, 6],
        offer(4, pack_size=2, order_cost=3),
        code="B",
        safety_stock=3,
        service_level=0.5,
        holding_cost=0.25,
        stockout_cost=2,
        volume=1,
        zone="Fridge",
        lots=(Lot(1, 1),),
    )
    plan = solve(problem(overstocked, cold, warehouse=95, zones=(Zone("Fridge", 8.55),)))
    assert (plan.total_cost, plan.bound) == (160.5, 160.5)
