"""Each reason is checked against the plan by other means than those that gave it."""

from dataclasses import replace
from random import Random

import pytest

from planner.domain import Cause, Lock, Lot, replay
from planner.optimize import solve
from planner.reports.frames import explained_orders
from planner.reports.reasons import Why, reasons
from tests.builders import item, offer, problem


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
    assert seen >= set(Why) - {Why.LOCK, Why.STILL_SHORT}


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
