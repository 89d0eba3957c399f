"""Each reason is checked against the plan by other means than those that gave it."""

from dataclasses import replace
from random import Random

import pytest

from planner.domain import Cause, Lock, Lot, OrderCalendar, Supplier, replay
from planner.optimize import solve
from planner.reports.frames import explained_orders
from planner.reports.reasons import Why, reasons
from planner.reports.suppliers.ahead import bought_ahead
from tests.builders import item, offer, problem
from tests.optimize.joint_stores import store

OF_THE_ORDER = (Why.MINIMUM_VALUE, Why.FREE_DELIVERY, Why.PRICE_CHANGE)


def first_reason(demand, *offers, limits=None, **facts):
    facts = {"stockout_cost": 99, "holding_cost": 0.01} | facts
    return reasons(solve(problem(item(demand, *offers, **facts), **limits or {})))[0]


@pytest.mark.parametrize(
    ("case", "sentence"),
    [
        (([7], offer()), "It is just what is needed for period 1."),
        (([7], offer(pack_size=5)), "7 are needed for period 1, rounded up to whole packs of 5."),
        (([7], offer(minimum=20)), "7 are needed for period 1, and the minimum order is 20."),
        (
            ([9], offer(), offer(0.8, minimum=10)),
            "From 10 units the price is 20% lower. 9 are needed for period 1.",
        ),
        (([9], offer(capacity=6)), "It is all that Acme can supply in one period."),
        (
            ([2, 10], offer(capacity=8)),
            "2 are needed for period 1. The rest is bought ahead: Acme can deliver no more "
            "than 8 in period 2.",
        ),
        (
            ([4, 4], offer(order_cost=9)),
            "It is just what is needed for periods 1 and 2. A second line would cost 9 to place.",
        ),
        (
            ([7], offer(), offer(2, "Bolt", pack_size=5)),
            "It is just what is needed for period 1. From Bolt, 10 would cost 20, against 7 here.",
        ),
    ],
)
def test_sentences(case, sentence):
    assert first_reason(*case).sentence == sentence


@pytest.mark.parametrize(
    ("offers", "terms", "sentence"),
    [
        (
            [offer()],
            {"minimum_value": 20},
            "Without the 15 that are not needed yet, the order would be below the minimum value "
            "of 20 at Acme.",
        ),
        (
            [offer()],
            {"delivery_fee": 9, "free_from": 12},
            "Without the 7 that are not needed yet, Acme would charge 9 for the delivery.",
        ),
        (
            [offer()],
            {"delivery_fee": 9},
            "It is just what is needed for periods 1 and 2. Another delivery would have a fee "
            "of 9.",
        ),
        (
            [offer(calendar=OrderCalendar(2))],
            {},
            "It is just what is needed for periods 1 and 2. Acme takes an order only every 2 "
            "periods.",
        ),
        (
            [offer(valid_to=1), offer(1.25, valid_from=2)],
            {},
            "Part of it is bought ahead: after period 1 the price rises by 25%.",
        ),
        ([offer(valid_to=1)], {}, "Part of it is bought ahead: this offer ends with period 1."),
    ],
)
def test_sentences_about_a_suppliers_terms(offers, terms, sentence):
    limits = {"suppliers": (Supplier("Acme", **terms),)}
    assert first_reason([5, 5], *offers, limits=limits).sentence == sentence


def test_another_supplier_is_compared_with_its_fee_and_only_above_its_minimum():
    def other(**terms):
        limits = {"suppliers": (Supplier("Bolt", **terms),)}
        return first_reason([5], offer(), offer(0.9, "Bolt"), limits=limits).alternative

    assert other(delivery_fee=3).cost == 7.5
    assert other(minimum_value=50) is None


def test_reasons_about_the_whole_order_are_true_of_it():
    seen = set()
    for seed in range(20):
        plan = solve(store(seed))
        orders = {(order.supplier, order.period): order for order in plan.purchase_orders}
        for reason in (each for each in reasons(plan) if each.why in OF_THE_ORDER):
            line, order = reason.line, orders[reason.line.supplier, reason.line.period]
            own = next(each for each in plan.items if each.item.code == line.item)
            less = replace(line, quantity=line.quantity - bought_ahead(line, own))
            lines = [less if each == line else each for each in own.orders]
            rows = replay(own.item, lines, [row.issued for row in own.ledger]).ledger
            now, before = rows[line.arrives - 1], own.ledger[line.arrives - 1]
            assert less.quantity < line.quantity
            assert now.issued == before.issued
            assert now.closing >= min(before.closing, own.item.safety_stock)
            value = order.value - line.value + less.value
            assert {
                Why.MINIMUM_VALUE: value < order.terms.minimum_value,
                Why.FREE_DELIVERY: order.terms.fee_for(value) > order.fee,
                Why.PRICE_CHANGE: line.offer.valid_to
                and reason.lasts_through > line.offer.valid_to,
            }[reason.why]
            seen.add(reason.why)
    assert seen == set(OF_THE_ORDER)


def test_a_lock_and_rationing():
    assert first_reason([7], offer(), locks=(Lock("Acme", 1, 30),)).why is Why.LOCK
    rationed = first_reason([7], offer(), limits={"budget": 4, "budget_includes_holding": False})
    assert rationed.sentence == "It is rationed: there is not the money for all of period 1."


def test_the_figures_of_a_line():
    case = item(
        [10] * 4,
        offer(lead_time=1, pack_size=25),
        stock=14,
        safety_stock=3,
        stockout_cost=9,
        holding_cost=1,
    )
    row = explained_orders(solve(problem(case))).iloc[0]
    names = ["Quantity", "On hand", "On order", "Use a period", "Safety stock", "Lasts through"]
    assert row[names].tolist() == [25, 14, 0, 10, 3, 3]


def random_item(random, code):
    def terms(supplier, price):
        return offer(
            price,
            supplier,
            pack_size=random.choice((1, 4, 10)),
            minimum=random.choice((0, 0, 30)),
            capacity=random.choice((None, None, 30)),
            lead_time=random.randint(0, 1),
            order_cost=random.choice((0, 6)),
        )

    offers = [terms("Acme", 2), *[terms("Bolt", 2.1)] * random.randint(0, 1)]
    offers += [replace(offers[0], price=1.7, minimum=50, capacity=None)] * (random.random() < 0.3)
    return item(
        [random.choice((0, 5, 12, 45)) for _ in range(5)],
        *offers,
        code=code,
        lots=(Lot(random.randint(1, 40), random.choice((None, 2))),),
        useful_life=random.choice((None, None, 2)),
        safety_stock=random.choice((0, 6)),
        holding_cost=0.1,
        stockout_cost=20,
        holds_back=False,
    )


def test_every_reason_is_true_of_its_plan():
    seen = set()
    for seed in range(30):
        random = Random(seed)
        items = [random_item(random, code) for code in "AB"]
        plan = solve(problem(*items, budget=random.choice((None, None, 250))), find_needed=False)
        for reason in reasons(plan):
            seen.add(reason.why)
            check(reason, plan)
    assert seen >= set(Why) - {Why.LOCK, Why.STILL_SHORT, *OF_THE_ORDER}


def check(reason, plan):
    line, terms = reason.line, reason.line.offer
    own = next(each for each in plan.items if each.item.code == line.item)
    others = [each for each in own.orders if each != line]

    def does(quantity):
        rows = replay(own.item, [*others, replace(line, quantity=quantity)], own.item.demand).ledger
        return all(
            rows[t - 1].issued == own.ledger[t - 1].issued
            and rows[t - 1].closing >= min(own.item.safety_stock, own.ledger[t - 1].closing)
            for t in reason.covers
        )

    assert does(reason.needed)
    assert not reason.needed or not does(reason.needed - 1)
    earlier = [each for each in own.orders if each.arrives <= line.arrives]
    short = [row.short for row in replay(own.item, earlier, own.item.demand).ledger]
    assert not any(short[line.arrives - 1 : reason.lasts_through])
    assert all(short[reason.lasts_through :][:1])
    causes = {s.cause for s in plan.shortfalls if s.item == line.item and s.period in reason.covers}
    spare = line.quantity - reason.needed
    assert {
        Why.RATIONING: causes & {Cause.BUDGET, Cause.STORAGE},
        Why.STILL_SHORT: causes and not spare,
        Why.CAPACITY: not terms.allows(line.quantity + terms.pack_size),
        Why.PRICE_BREAK: any(
            o.supplier == line.supplier and o.price > terms.price for o in own.item.offers
        ),
        Why.MINIMUM: spare and not terms.allows(line.quantity - terms.pack_size) and terms.minimum,
        Why.PEAK: spare
        and any(
            o.arrives > line.arrives and not o.offer.allows(o.quantity + o.offer.pack_size)
            for o in others
        ),
        Why.AHEAD: spare >= terms.pack_size,
        Why.PACK: 0 < spare < terms.pack_size,
        Why.NEED: not spare and not causes,
    }[reason.why]
    if other := reason.alternative:
        assert other.offer.supplier != line.supplier
        assert other.quantity >= line.quantity
        assert other.offer.allows(other.quantity, line.arrives - other.offer.lead_time)
