"""Reordering, on certain demand, so that each case can be checked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from planner.domain import Item, Lot, Offer, OpenOrder, OrderCalendar
from planner.uncertainty.buyers import Reordering, reordering_offers
from planner.uncertainty.risk import Policy, simulate
from planner.uncertainty.store import run
from tests.uncertainty.plans import order, plan_of


def paid(item, actual=None):
    """What is paid in each period: at a price of 1, the units ordered."""
    buyer = Reordering(item, reordering_offers(plan_of(item).items[0]), item.safety_stock)
    demand = np.array(actual or item.demand, dtype=float)[:, None]
    return [np.sum(step.paid) for step in run(item, demand, buyer)]


@pytest.mark.parametrize(
    ("terms", "stock", "orders"),
    [
        ({}, {}, [10, 20, 30, 40]),
        ({}, {"safety_stock": 5, "lots": (Lot(12),)}, [3, 20, 30, 40]),
        ({"pack_size": 25}, {}, [25, 25, 25, 25]),
        ({"pack_size": 10, "minimum": 45}, {}, [50, 0, 50, 0]),
        ({"pack_size": 10, "capacity": 29}, {}, [10, 20, 20, 20]),
        ({"order_cost": 100, "minimum": 60}, {}, [160, 0, 0, 160]),
        ({"lead_time": 2}, {"lots": (Lot(30),)}, [30, 40, 0, 0]),
        ({"lead_time": 4}, {}, [0, 0, 0, 0]),
        ({"capacity": 0}, {}, [0, 0, 0, 0]),
        ({"calendar": OrderCalendar(every=2)}, {"safety_stock": 5}, [35, 0, 70, 0]),
        ({"valid_to": 2}, {}, [10, 90, 0, 0]),
        ({}, {"lots": (Lot(100, 0),)}, [10, 20, 30, 40]),
        ({}, {"useful_life": 1, "safety_stock": 5}, [15, 25, 35, 45]),
        # An open order is no help before it arrives, nor a lot after it expires.
        ({}, {"open_orders": (OpenOrder(100, 3),)}, [10, 20, 0, 0]),
        ({}, {"open_orders": (OpenOrder(100, 3, expires=2),)}, [10, 20, 30, 40]),
        ({"lead_time": 1}, {"lots": (Lot(500, 2),)}, [0, 30, 40, 0]),
    ],
)
def test_the_store_orders_up_to_expected_demand_plus_safety_stock(terms, stock, orders):
    assert paid(Item("A", (10, 20, 30, 40), (Offer("S", 1, **terms),), **stock)) == orders


def test_the_store_knows_past_demand_but_not_the_future():
    item = Item("A", (10, 10, 10), (Offer("S", 1),), safety_stock=5)
    assert paid(item, actual=(13, 2, 99)) == [15, 13, 2]


def test_fractional_demand_is_not_rounded_up_by_binary_noise():
    item = Item("A", (1, 0, 0), (Offer("S", 1, lead_time=2),), expected_demand=(0.34, 0.56, 0.1))
    assert paid(item) == [1, 0, 0]


def test_a_price_break_is_taken_where_the_order_reaches_it():
    offers = (Offer("S", 3, capacity=150), Offer("S", 2, minimum=100))
    assert paid(Item("A", (10, 100, 200), offers)) == [30, 200, 400]


def test_the_supplier_is_the_one_with_most_units_in_the_plan_else_the_cheapest():
    offers = (Offer("Dear", 9), Offer("Cheap", 1), Offer("Closed", 0.5, capacity=0))
    item = Item("A", (10, 10, 10), offers)
    orders = [order(item, 1, 8), order(item, 2, 8), order(item, 3, 14, offer=1)]
    assert reordering_offers(plan_of(item, orders=orders).items[0]) == (offers[0],)
    assert reordering_offers(plan_of(item).items[0]) == (offers[1],)


def test_stock_left_at_the_end_is_credited_only_under_reordering_and_only_if_usable():
    item = Item("A", (10,), (Offer("S", 4),), safety_stock=5, holding_cost=1, deviation=0)
    risk = simulate(plan_of(item, orders=[order(item, 1, 15)]))
    assert [each.cost.value for each in risk.items] == [15 * 4 + 5, 10 * 4 + 5]
    (expiring,) = simulate(plan_of(replace(item, useful_life=1))).under(Policy.REORDERING)
    assert (expiring.cost.value, expiring.expired.value) == (15 * 4, 5)
