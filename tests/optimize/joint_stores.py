"""Seeded small stores whose suppliers use every kind of term."""

from dataclasses import replace
from random import Random

from planner.domain import (
    Calendar,
    Item,
    Lock,
    Lot,
    Maximum,
    Offer,
    OrderCalendar,
    PeriodBudget,
    Problem,
    Supplier,
    Ved,
)
from planner.optimize import solve


def store(seed, items=3, periods=4, most=12):
    """With no limits."""
    random = Random(seed)
    calendars = {
        name: OrderCalendar(random.choice([1, 1, 1, 2]), random.choice([1, 1, 2])) for name in "XYZ"
    }
    suppliers = tuple(
        Supplier(
            name,
            delivery_fee=random.choice([0, 1, 4]) * most,
            free_from=random.choice([None, None, 8 * most]),
            minimum_value=random.choice([0, 2, 7]) * most,
        )
        for name in "XY"
    )
    listed = tuple(_item(random, f"I{n}", periods, most, calendars) for n in range(items))
    return Problem(listed, Calendar.numbered(periods), suppliers=suppliers)


def limited(problem, seed, share):
    """One kind of limit, at that share of what the plan would use without it."""
    plan, periods = solve(problem, gap=0.2), problem.periods

    def budget(fund):
        return PeriodBudget(1, periods, round(share * sum(plan.spend_from(fund)), 2), fund=fund)

    return [
        replace(problem, budget=budget(None).amount),
        replace(problem, warehouse=round(share * max(plan.storage_by_period()), 2)),
        replace(problem, period_budgets=(budget(""), budget("Grant"))),
    ][seed % 3]


def _item(random, code, periods, most, calendars):
    offers = []
    for supplier in random.sample("XYXYZ", random.randint(1, 2)):
        offer = Offer(
            supplier,
            price=random.choice([1.0, 2.5, 4.0]),
            pack_size=random.choice([1, 1, 2, 5]),
            capacity=random.choice([None, None, 2 * most]),
            minimum=random.choice([0, 0, most]),
            lead_time=random.choice([0, 0, 1]),
            order_cost=random.choice([0.0, 3.0]),
            calendar=calendars[supplier],
            useful_life=random.choice([None, None, None, 1, 2]),
        )
        if random.random() < 0.3:
            later = replace(offer, price=offer.price * 1.2, valid_from=random.choice([3, 4]))
            offers += [replace(offer, valid_to=2), later]
        else:
            offers.append(offer)
    item = Item(
        code,
        demand=tuple(random.randint(0, most) for _ in range(periods)),
        offers=tuple(offers),
        ved=random.choice(list(Ved)),
        safety_stock=random.choice([0, most // 4]),
        service_level=random.choice([1.0, 0.8]),
        useful_life=random.choice([None, None, 2, 3]),
        holding_cost=random.choice([0.05, 0.5]),
        stockout_cost=random.choice([2.0, 8.0]),
        volume=1.0,
        lots=(Lot(random.randint(1, most)),),
        holds_back=random.random() < 0.5,
        maximum=Maximum(1, (most,) * periods) if random.random() < 0.1 else None,
        fund=random.choice(["", "", "Grant"]),
    )
    lock = Lock(offers[0].supplier, random.randint(1, periods), offers[0].smallest_order)
    return (
        replace(item, locks=(lock,)) if random.random() < 0.15 and item.offers_for(lock) else item
    )
