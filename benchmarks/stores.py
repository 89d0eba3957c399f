"""Made-up stores of any size. Their items are the same for the same seed.

A `*_store` takes its limits from a solve, so they move with the optimiser. `instances.csv` has
limits that do not.
"""

from dataclasses import replace
from math import ceil, pi, sin
from random import Random

from planner.domain import (
    Calendar,
    Item,
    Lock,
    Lot,
    Offer,
    OpenOrder,
    PeriodBudget,
    Problem,
    Ved,
    Zone,
)
from planner.optimize import least_limits, solve

FRIDGE = "Fridge"
_SERVICE = {Ved.VITAL: 1.0, Ved.ESSENTIAL: 0.95, Ved.DESIRABLE: 0.85}
_STOCKOUT_PRICES = {Ved.VITAL: 3.0, Ved.ESSENTIAL: 2.0, Ved.DESIRABLE: 1.5}


def tidy_items(items: int, periods: int = 12, *, weekly: bool = False, seed: int = 1) -> Problem:
    """With no limits. Every floor can be met."""
    random, per_month = Random(seed), 52 / 12 if weekly else 1.0
    listed = tuple(_item(random, number, periods, per_month) for number in range(items))
    return Problem(listed, Calendar.numbered(periods, 30 / per_month))


def untidy_items(items: int, periods: int = 12, *, seed: int = 1) -> Problem:
    """With no limits. A third of the items are empty or short-dated.

    It has locks, price breaks, open orders, and some items at a million units a month.
    """
    random = Random(seed)
    listed = tuple(_untidy(random, _item(random, n, periods, 1.0), n) for n in range(items))
    return Problem(listed, Calendar.numbered(periods))


def perishable_items(items: int, periods: int = 12, *, seed: int = 1) -> Problem:
    """The tidy items, each lasting one or two periods."""
    problem = tidy_items(items, periods, seed=seed)
    listed = (replace(item, useful_life=1 + n % 2) for n, item in enumerate(problem.items))
    return replace(problem, items=tuple(listed))


def plain_items(items: int, periods: int = 8, *, seed: int = 1) -> Problem:
    """The tidy items in the study's form: one supplier, with no order cost or minimum."""
    problem = tidy_items(items, periods, seed=seed)
    listed = (
        replace(item, offers=(replace(item.offers[0], order_cost=0, minimum=0, lead_time=0),))
        for item in problem.items
    )
    return replace(problem, items=tuple(listed))


def tidy_store(items: int, periods: int = 12, *, weekly: bool = False, seed: int = 1) -> Problem:
    """Every floor can be met, and the budget and the warehouse both bind."""
    problem = tidy_items(items, periods, weekly=weekly, seed=seed)
    free = solve(problem, gap=0.01)
    problem = replace(
        problem, warehouse=_halfway(least_limits(problem).warehouse, max(free.storage_by_period()))
    )
    return replace(
        problem, budget=_halfway(least_limits(problem).budget, sum(free.spend_by_period))
    )


def _halfway(least: float | None, most: float) -> int:
    return ceil(max(least or most, ((least or most) + most) / 2))


def untidy_store(items: int, periods: int = 12, *, seed: int = 1) -> Problem:
    """There is 15% too little money, in quarterly budgets, and a fridge."""
    problem = untidy_items(items, periods, seed=seed)
    free = solve(problem, gap=0.01)
    spend = free.spend_by_period
    return replace(
        problem,
        budget=round(0.85 * sum(spend)),
        warehouse=round(0.9 * max(free.storage_by_period())),
        period_budgets=tuple(
            PeriodBudget(
                first + 1, min(first + 3, periods), round(0.9 * sum(spend[first : first + 3]))
            )
            for first in range(0, periods, 3)
        ),
        zones=(Zone(FRIDGE, round(0.9 * max(free.storage_by_period(FRIDGE)))),),
    )


def _item(random: Random, number: int, periods: int, per_month: float) -> Item:
    monthly = min(4000.0, random.lognormvariate(4.5, 1.2))
    mean, phase = monthly / per_month, random.uniform(0, 2 * pi)
    seasons = [1 + 0.2 * sin(phase + pi * t / (6 * per_month)) for t in range(periods)]
    demand = tuple(round(mean * season * random.uniform(0.8, 1.2)) for season in seasons)
    price, ved = round(random.lognormvariate(2.8, 1.3) + 0.05, 2), random.choice(list(Ved))
    offers = tuple(
        Offer(
            f"S{supplier:02}",
            round(price * random.uniform(0.9, 1.1), 2),
            pack_size=(
                pack := random.choice([p for p in (1, 1, 5, 10, 25, 50) if p <= monthly + 1])
            ),
            capacity=ceil(monthly * random.uniform(3, 8)) + 2 * pack,
            minimum=random.choice([0, 0, round(monthly)]),
            lead_time=round(random.choice([0, 0, 1, 2]) * per_month),
            order_cost=random.choice([0, 25, 50, 100]),
        )
        for supplier in random.sample(range(25), random.randint(1, 3))
    )
    safety_stock = round(0.4 * monthly)
    waiting = sum(demand[: min(offer.lead_time for offer in offers)])
    return Item(
        f"M{number:05}",
        demand,
        offers,
        ved=ved,
        safety_stock=safety_stock,
        service_level=_SERVICE[ved],
        useful_life=round(random.choice([9, 12, 18, 24, 36]) * per_month),
        holding_cost=round(price * 0.02 / per_month, 4),
        stockout_cost=round(price * _STOCKOUT_PRICES[ved], 2),
        volume=round(random.lognormvariate(5.5, 1.0)),
        lots=(Lot(safety_stock + waiting + round(monthly * random.uniform(0, 0.6))),),
    )


def _untidy(random: Random, item: Item, number: int) -> Item:
    if number % 50 == 7:
        item = _by_the_million(item)
    mean, first = round(sum(item.demand) / len(item.demand)), item.offers[0]
    stock = random.random()
    if stock < 1 / 6:
        item = replace(item, lots=())
    elif stock < 1 / 3:
        lots = (Lot(round(mean * random.uniform(0.5, 3)), random.randint(0, 3)) for _ in range(2))
        item = replace(item, lots=(*lots, Lot(mean // 2, random.randint(4, 20))))
    if random.random() < 0.1:
        item = replace(item, open_orders=(OpenOrder(mean + 1, random.randint(1, 3)),))
    if random.random() < 0.15 and first.capacity is not None:
        price_break = replace(first, price=round(first.price * 0.9, 4), minimum=first.capacity // 2)
        item = replace(item, offers=(*item.offers, price_break))
    if random.random() < 0.05:
        packs = random.choice([0, ceil(max(first.minimum, mean, 1) / first.pack_size)])
        item = replace(
            item, locks=(Lock(first.supplier, random.randint(1, 4), packs * first.pack_size),)
        )
    if random.random() < 0.1:
        item = replace(item, zone=FRIDGE, useful_life=random.choice([4, 6, 9, 12]))
    return item


def _by_the_million(item: Item) -> Item:
    """The same pattern in cheap, small units, such as tablets."""
    times = round(1e6 * len(item.demand) / max(1, sum(item.demand)))
    cheaper = item.lowest_price / 0.04
    return replace(
        item,
        demand=tuple(units * times for units in item.demand),
        offers=tuple(
            replace(
                offer,
                price=round(offer.price / cheaper, 5),
                capacity=(offer.capacity or 0) * times,
                minimum=offer.minimum * times,
                pack_size=offer.pack_size * 20 if offer.pack_size > 1 else 1,
            )
            for offer in item.offers
        ),
        safety_stock=item.safety_stock * times,
        holding_cost=round(item.holding_cost / cheaper, 6),
        stockout_cost=round(item.stockout_cost / cheaper, 5),
        volume=0.25,
        lots=tuple(replace(lot, quantity=lot.quantity * times) for lot in item.lots),
    )
