from dataclasses import replace

import pytest

from planner.domain import (
    DEFAULT_RATIONING_ORDER,
    Floor,
    Lock,
    Lot,
    Needed,
    PeriodBudget,
    Priority,
    Ved,
    Zone,
)
from planner.optimize import solve
from tests.builders import item, offer, orders, problem, shortfalls, units_below


def issued(plan):
    return {each.item.code: [row.issued for row in each.ledger] for each in plan.items}


def test_a_pack_that_does_not_fit_is_a_storage_shortfall():
    plan = solve(problem(item([0], offer(pack_size=12), safety_stock=15, volume=1), warehouse=20))
    assert orders(plan) == [("A", 1, 12)]
    assert shortfalls(plan) == [("A", 1, "safety_stock", 3, "storage")]
    assert plan.needed == Needed(warehouse=24)


def test_an_essential_item_goes_without_now_so_that_a_vital_one_lasts():
    vital = item([0, 0, 10], offer(), code="V", ved=Ved.VITAL)
    essential = item([10, 0, 0], offer(), code="E", stockout_cost=1000)
    assert issued(solve(problem(vital, essential, budget=12))) == {"V": [0, 0, 10], "E": [2, 0, 0]}


def test_no_vital_item_is_dropped_from_the_start_to_keep_another_to_the_end():
    cheap, dear = (item([10] * 3, offer(p), code=c, ved=Ved.VITAL) for c, p in (("C", 1), ("D", 9)))
    assert issued(solve(problem(cheap, dear, budget=219))) == {"C": [10, 10, 10], "D": [10, 10, 1]}


def test_an_antivenom_counts_as_much_as_a_thousand_swabs():
    antivenom = item([1], offer(60), code="antivenom", ved=Ved.VITAL)
    swabs = item([1000], offer(0.1), code="swabs", ved=Ved.VITAL)
    assert issued(solve(problem(antivenom, swabs, budget=100))) == {
        "antivenom": [1],
        "swabs": [400],
    }


def test_what_a_level_can_still_use_is_not_left_to_a_lower_one():
    vital = [item([100] * 12, offer(7 + n), code=f"V{n}", ved=Ved.VITAL) for n in range(30)]
    essential = item([100] * 12, offer(1), code="E")
    plan = solve(problem(*vital, essential, budget=200_000))
    assert sum(issued(plan)["E"]) < 36  # the price of the dearest Vital unit


def test_the_order_of_priorities_is_a_setting():
    vital = item([0], offer(), code="V", ved=Ved.VITAL, safety_stock=10)
    short = problem(vital, item([10], offer(), code="E"), budget=10)
    assert orders(solve(short)) == [("E", 1, 10)]
    first = Priority(Ved.VITAL, Floor.SAFETY_STOCK)
    order = (first, *(each for each in DEFAULT_RATIONING_ORDER if each != first))
    assert orders(solve(replace(short, rationing_order=order))) == [("V", 1, 10)]


def test_with_no_money_the_stock_on_hand_is_still_issued():
    plan = solve(problem(item([10, 10], offer(), stock=15, safety_stock=5), budget=0))
    assert (orders(plan), issued(plan)) == ([], {"A": [10, 5]})


def test_a_warehouse_overfilled_with_gauze_still_gets_its_insulin():
    gauze = item([1, 1], offer(), code="gauze", stock=200, volume=1, ved=Ved.DESIRABLE)
    insulin = item(
        [5, 5], offer(order_cost=99), code="insulin", volume=1, ved=Ved.VITAL, safety_stock=2
    )
    syrup = item([5, 5], offer(), code="syrup", volume=1)
    plan = solve(problem(gauze, insulin, syrup, warehouse=100))
    assert orders(plan) == [("insulin", 1, 5), ("insulin", 2, 5)]
    assert {each.cause for each in plan.shortfalls} == {"storage"}
    (overrun,) = plan.overruns
    assert (overrun.limit.first_period, overrun.limit.last_period, overrun.used) == (1, 2, 205)


def test_locks_beyond_the_budget_are_an_overrun_that_nothing_is_added_to():
    locked = item([10], offer(), code="L", locks=(Lock("Acme", 1, 30),))
    plan = solve(problem(locked, item([5], offer(), code="V", ved=Ved.VITAL), budget=20))
    assert orders(plan) == [("L", 1, 30)]
    assert ([use.used for use in plan.overruns], plan.needed.budget) == ([30], 35)


def test_money_and_space_are_told_apart():
    cold = item([10], offer(), code="cold", ved=Ved.VITAL, volume=1, zone="Fridge")
    plan = solve(
        problem(cold, item([100], offer(), code="dry"), budget=50, zones=(Zone("Fridge", 4),))
    )
    assert shortfalls(plan) == [
        ("cold", 1, "service", 6, "storage"),
        ("dry", 1, "service", 54, "budget"),
    ]


def test_where_neither_limit_alone_would_do_a_pair_is_given():
    plan = solve(problem(item([10], offer(2), volume=3), budget=5, warehouse=5))
    assert plan.needed == Needed(budget=20, warehouse=30, together=True)


def test_a_period_budget_or_a_zone_in_the_way_is_named():
    short = problem(item([10, 10], offer(), volume=1, zone="Fridge"), budget=1000, warehouse=1000)
    for limits, name in [
        ({"period_budgets": (PeriodBudget(1, 1, 4),)}, "Budget for period 1"),
        ({"zones": (Zone("Fridge", 4),)}, "Fridge"),
    ]:
        needed = solve(replace(short, **limits)).needed
        assert [(use.limit.name, use.used) for use in needed.obstacles] == [(name, 10)]
        assert (needed.budget, needed.warehouse) == (None, None)


def test_only_the_zone_that_is_too_small_is_named():
    cold = [item([5] * 3, offer(order_cost=10), code=z, zone=z, volume=1) for z in "FGH"]
    needed = solve(problem(*cold, zones=(Zone("F", 2), Zone("G", 6), Zone("H", 4)))).needed
    assert [(use.limit.name, use.used) for use in needed.obstacles] == [("F", 5), ("H", 5)]


@pytest.mark.parametrize(("budget", "units"), [(300, [5, 5, 5]), (20, [15]), (15, [15])])
def test_an_overfull_store_takes_the_least_that_the_budget_can_pay_for(budget, units):
    gauze = item([10] * 3, code="gauze", stock=200, volume=1)
    insulin = item([5] * 3, offer(pack_size=15), offer(20, "Singles"), ved=Ved.VITAL, volume=1)
    plan = solve(problem(gauze, insulin, warehouse=100, budget=budget))
    assert ([line.quantity for line in plan.orders], plan.status) == (units, "met")


def test_with_no_budget_money_is_never_the_cause():
    gauze = item([101, 0, 0], code="gauze", stock=200, volume=1)
    plan = solve(
        problem(gauze, item([5] * 3, offer(pack_size=15), ved=Ved.VITAL, volume=1), warehouse=100)
    )
    assert {each.cause for each in plan.shortfalls} == {"storage"}


@pytest.mark.parametrize("stockout_cost", [0, 0.7])
def test_a_shortage_that_costs_the_same_either_way_comes_last(stockout_cost):
    last = item([10] * 3, stock=15, service_level=0.9, stockout_cost=stockout_cost)
    assert issued(solve(problem(last))) == {"A": [9, 6, 0]}


def test_a_rationed_plan_uses_the_room_that_is_left_to_lower_its_cost():
    vital = item(
        [42, 74, 120, 65, 58, 0, 65],
        offer(5, minimum=80),
        offer(5, "Other", order_cost=5),
        ved=Ved.VITAL,
        service_level=0.5,
        safety_stock=26,
        stockout_cost=15,
        volume=1,
        stock=23,
    )
    other = item(
        [38, 30, 16, 0, 21, 35, 36],
        offer(3),
        code="B",
        ved=Ved.DESIRABLE,
        safety_stock=30,
        holding_cost=1,
        stockout_cost=6,
        volume=1,
        stock=15,
    )
    # 4,523 is the least cost for the floors that this plan meets.
    assert solve(problem(vital, other, warehouse=120)).total_cost <= 4523 * 1.01


@pytest.mark.parametrize("bystanders", [0, 200])
def test_a_perishable_item_is_not_cut_where_only_an_early_order_fits(bystanders):
    # The order's rest has to expire before the locked delivery comes.
    vaccine = item(
        [5, 0, 3, 0, 5, 0],
        offer(2, pack_size=5, capacity=10),
        service_level=0.5,
        useful_life=3,
        volume=5,
        zone="Fridge",
        lots=(Lot(10, 2),),
        locks=(Lock("Acme", 5, 10),),
    )
    others = [item([1] * 6, offer(), code=f"x{number}") for number in range(bystanders)]
    assert solve(problem(vaccine, *others, zones=(Zone("Fridge", 53),))).status == "met"


@pytest.mark.parametrize("price", [1e-4 / 3, 1 / 3, 1e10 / 3])
def test_the_budget_that_is_needed_is_enough_in_any_currency(price):
    short = problem(
        *(item([997, 1003], offer(price * n), code=str(n)) for n in (1, 2, 4)), budget=0
    )
    needed = solve(short).needed.budget
    assert needed == pytest.approx(14_000 * price, rel=1e-4)
    assert solve(replace(short, budget=needed)).status == "met"


@pytest.mark.parametrize("bystanders", [0, 60])
@pytest.mark.parametrize("warehouse", [1823, 1923, 2347])
def test_a_large_item_keeps_all_the_safety_stock_that_fits(warehouse, bystanders):
    demand = [1356, 1213, 1338, 1382, 1726, 1823, 1316, 1343, 1357, 930, 1023, 1299]
    large = item(demand, offer(capacity=5005), safety_stock=525, stock=1006, volume=1)
    others = [item([1] * 12, offer(), code=f"x{number}") for number in range(bystanders)]
    assert shortfalls(solve(problem(large, *others, warehouse=warehouse))) == [
        ("A", period, "safety_stock", units + 525 - warehouse, "storage")
        for period, units in enumerate(demand, 1)
        if units + 525 > warehouse
    ]


@pytest.mark.parametrize("missing", [80, 200])
def test_no_service_is_cut_while_other_items_hold_space_to_save_on_orders(missing):
    vital = [
        item([10 + n % 7] * 12, offer(order_cost=100), code=f"V{n}", ved=Ved.VITAL, volume=1)
        for n in range(40)
    ]
    essential = [item([20] * 12, offer(), code=f"E{n}", volume=1) for n in range(20)]
    a_period = sum(each.demand[0] for each in vital + essential)
    plan = solve(problem(*vital, *essential, warehouse=a_period - missing))
    assert {each.item[0] for each in plan.shortfalls} == {"E"}
    assert units_below(plan, Floor.SERVICE) == 12 * missing
