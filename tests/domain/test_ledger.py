import pytest

from planner.domain import Lot, OpenOrder, OrderLine, replay, whole_demand
from tests.builders import item, offer


def test_the_shortest_dated_stock_is_issued_first_even_if_it_came_last():
    fresh = offer()
    stocked = item([4, 4, 4], fresh, useful_life=2, lots=(Lot(10, 3),))
    plan = replay(stocked, [OrderLine("A", fresh, 1, 9)], [4, 4, 4])
    assert [tuple(row) for row in plan.ledger] == [
        (1, 10, 9, 4, 0, 0, 15),
        (2, 15, 0, 4, 0, 1, 10),
        (3, 10, 0, 4, 0, 6, 0),
    ]


@pytest.mark.parametrize(("life", "expired"), [(1, [5, 0, 0]), (2, [5, 0, 0]), (3, [0, 5, 0])])
def test_undated_stock_counts_from_period_0_but_is_usable_in_period_1(life, expired):
    plan = replay(item([1, 0, 0], stock=6, useful_life=life), [], [1, 0, 0])
    assert [row.expired for row in plan.ledger] == expired


def test_a_delivery_that_has_expired_on_arrival_is_never_issued():
    plan = replay(item([0, 5], open_orders=(OpenOrder(8, 2, 1),)), [], [0, 5])
    assert tuple(plan.ledger[1]) == (2, 0, 8, 0, 5, 8, 0)


def test_costs_are_purchases_orders_closing_stock_and_lost_demand():
    terms = offer(2, order_cost=7, lead_time=1)
    plan = replay(
        item([3, 4], terms, holding_cost=0.5, stockout_cost=10),
        [OrderLine("A", terms, 1, 6)],
        [3, 4],
    )
    costs = plan.costs
    assert (costs.purchase, costs.ordering, costs.holding, costs.stockout, costs.total) == (
        12,
        7,
        1,
        30,
        50,
    )


def test_fractions_round_by_their_running_total_without_binary_noise():
    assert whole_demand([0.4, 0.4, 0.4]) == (1, 0, 1)
    assert sum(whole_demand([0.1] * 30)) == 3
    assert item([100], service_level=0.07).service_floors == (7,)
