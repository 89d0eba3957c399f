from dataclasses import replace

from planner.domain import (
    Calendar,
    Item,
    Lock,
    Offer,
    OrderLine,
    PeriodBudget,
    Plan,
    Problem,
    Supplier,
    audit,
    replay,
)

OFFER = Offer("Acme", 0.1)
A, B = Item("A", (0, 0, 0), (OFFER,)), Item("B", (0, 0, 0), (OFFER,))


def plan_of(supplier, orders, items=(A, B), **limits):
    """`orders` has each item's units by period."""
    problem = Problem(items, Calendar.numbered(3), suppliers=(supplier,), **limits)
    plans = (
        replay(item, [OrderLine(item.code, OFFER, t, n) for t, n in own.items()], item.demand)
        for item, own in zip(items, orders, strict=True)
    )
    return Plan(problem, tuple(plans))


def test_a_fee_is_charged_once_an_order_and_not_from_the_free_amount():
    # 0.1 + 0.7 is a hair below 0.8 in binary.
    plan = plan_of(Supplier("Acme", 5, free_from=0.8), [{1: 1, 2: 1}, {1: 7, 2: 6}])
    assert [(order.period, order.fee) for order in plan.purchase_orders] == [(1, 0), (2, 5)]
    assert plan.costs.ordering == 5
    assert [round(spend, 2) for spend in plan.spend_by_period] == [0.8, 5.7, 0]


def test_only_locks_stand_below_the_minimum():
    supplier, locked = Supplier("Acme", minimum_value=10), replace(A, locks=(Lock("Acme", 1, 30),))
    assert audit(plan_of(supplier, [{1: 30}, {1: 70}])) == []
    assert audit(plan_of(supplier, [{1: 30}, {}], (locked, B))) == []
    for items in ((A, B), (locked, B)):
        [breach] = audit(plan_of(supplier, [{1: 30}, {1: 69}], items))
        assert "minimum order value: 9.90 is below 10.00" in breach


def test_a_fund_pays_for_its_items_and_general_money_for_the_fee():
    budgets = (PeriodBudget(1, 3, 3, fund="Malaria"), PeriodBudget(1, 3, 11))
    items = (replace(A, fund="Malaria"), B)
    plan = plan_of(
        Supplier("Acme", 5), [{1: 30}, {1: 70}], items, budget=15, period_budgets=budgets
    )
    assert [round(use.used, 2) for use in plan.limit_use] == [15, 3, 12]
    [breach] = audit(plan)
    assert "uses 12.00 of 11.00" in breach


def test_an_offers_shelf_life_takes_the_place_of_the_items():
    short_dated = replace(OFFER, useful_life=1)
    item = replace(A, demand=(4, 4, 4), offers=(OFFER, short_dated), useful_life=2)
    for offer, expired in ((OFFER, [0, 4, 0]), (short_dated, [8, 0, 0])):
        ledger = replay(item, [OrderLine("A", offer, 1, 12)], item.demand).ledger
        assert [row.expired for row in ledger] == expired
