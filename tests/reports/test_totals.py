from planner.optimize import solve
from planner.reports.cover import cover_grid
from planner.reports.totals import cost_bridge, why_no_orders
from tests.builders import item, offer, problem


def test_the_goods_on_orders_lead_to_the_total_on_plan():
    plan = solve(problem(item([10, 10], offer(2, order_cost=30), holding_cost=1)))
    assert cost_bridge(plan) == (
        "All goods 40 + order costs 30 + inventory cost 10 + stock-out cost 0 "
        "= the total cost of 80 on Plan."
    )


def test_nothing_needs_ordering_only_where_nothing_falls_short():
    stocked = solve(problem(item([10], offer(), stock=10)))
    penniless = solve(problem(item([10], offer()), budget=0))
    too_late = solve(problem(item([10], offer(lead_time=1))))
    assert why_no_orders(stocked) == "Nothing needs ordering in this plan."
    assert "for lack of money or space" in why_no_orders(penniless)
    assert "in period 1, though items fall short" in why_no_orders(too_late, 1)


def test_an_empty_shelf_is_fine_only_for_an_item_that_nobody_uses():
    plan = solve(problem(item([10, 10], offer(), stock=20), item([0, 0], offer(), code="B")))
    assert cover_grid(plan).states.to_numpy().tolist() == [["Fine", "Empty"], ["Fine", "Fine"]]
