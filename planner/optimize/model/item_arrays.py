"""An item as arrays, measured from its committed plan.

No plan holds less of any lot than the committed one, which adds no orders and issues all it can.
So the programme's state is the *extra* stock above that plan's, which is never negative.
"""

from itertools import accumulate
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from planner.domain import Item, ItemPlan, Offer, OrderLine, committed_plan, replay
from planner.domain.ledger import idle_stock, known_portions
from planner.domain.maximum import most_in_store
from planner.optimize.model.arrays import PAID, Bools, Column, Floats, Ints
from planner.optimize.model.units import scaled


class ItemArrays(NamedTuple):
    demand: Ints
    least_issue: Ints  # unless the shelf is emptied
    most_stored: Floats  # under the item's maximum stock
    idle: Ints  # closing stock that will expire unused whatever is decided
    uncovered: Ints  # demand that the committed plan leaves short
    committed: Floats  # its figures
    locked: Ints  # its packs
    batches: Ints  # its usable lots and deliveries: period of arrival, last period, units
    life: int  # the shortest of any offer; longer than the plan if nothing bought can expire
    can_expire: Bools
    clears: Bools  # with a life of 1 all stock expires at its end, and with 2 all it opened with
    doomed: Bools  # a lot is on the shelf that will be written off, so holding back saves nothing
    margin: int  # the most extra stock worth holding beyond the uncovered demand
    most_extra: int  # that demand and the margin
    relaxes: bool  # whether the programme's value is a bound
    # One entry an offer. Offers of one source and lead time share a line, and exclude each other.
    lines: int
    line: Ints
    source: Ints
    lead: Ints
    pack: Ints
    fewest: Ints
    lasts: Ints
    # By offer and period of arrival. A search may charge one period's line more than another's.
    most: Ints  # packs
    price: Floats
    order_cost: Floats


def fewest_packs(offer: Offer) -> int:
    return offer.smallest_order // offer.pack_size


def most_packs(item: Item, offer: Offer, value: float = 0.0) -> list[int]:
    """The most worth ordering, by period of arrival: all that its life can use, within capacity.

    A line may also be worth as much as `value`, for the sake of its purchase order.
    """
    periods = len(item.demand)
    life = item.life_under(offer) or periods
    before, fewest = np.array([0, *accumulate(item.demand)]), fewest_packs(offer)
    if value and offer.price:
        fewest = max(fewest, ceil(value / offer.price / offer.pack_size))
    usable = before[np.minimum(np.arange(life, life + periods), periods)] - before[:-1]
    useful = np.maximum(fewest, -((-usable - max(item.safety_floors)) // offer.pack_size))
    lead = min(offer.lead_time, periods)
    if offer.is_the_same_in_every_period and not item.closed:
        on_offer = [offer.largest_order_in(1)] * (periods - lead)
    else:
        on_offer = [
            0 if (offer.supplier, period) in item.closed else offer.largest_order_in(period)
            for period in range(1, periods - lead + 1)
        ]
    packs = np.minimum(useful[lead:], np.array(on_offer, np.float64) / offer.pack_size)
    return [0] * lead + list(map(int, packs.tolist()))


def arrays_of(item: Item, money: int) -> ItemArrays:
    """`money` is the exponent of its unit, here and below."""
    periods, offers = len(item.demand), item.offers
    plan = committed_plan(item)
    committed = column_of(plan, money)
    lasts = [min(item.life_under(offer) or periods + 1, periods + 1) for offer in offers]
    life = min(lasts, default=periods + 1)
    most = np.array([most_packs(item, offer) for offer in offers], np.int64).reshape(-1, periods)
    for lock in item.locks:
        for index, offer in enumerate(offers):
            if offer.source == lock.source and lock.period + offer.lead_time <= periods:
                most[index, lock.period + offer.lead_time - 1] = 0

    can_expire = np.arange(periods) >= life - 1 + min((o.lead_time for o in offers), default=0)
    doomed, least_issue = np.zeros(periods, np.bool_), np.array(item.least_issues, np.int64)
    safety, portions = item.safety_floors, known_portions(item)
    usable = [(p.arrives, p.last_usable, p.quantity) for p in portions if not p.is_idle]
    usable += [
        (o.arrives, item.last_usable_under(o.offer, o.arrives) or inf, o.quantity)
        for o in plan.orders
    ]
    batches, clears = [], np.full(periods, life <= min(2, periods) and len(set(lasts)) == 1)
    for arrives, last_usable, quantity in usable:
        first, last = max(arrives, 1) - 1, int(min(last_usable - 1, periods))
        if last >= first:
            batches.append((first, last, quantity))
            clears[first:last] = False
        if first <= last < periods:
            can_expire[last] = True
    partly_usable = {portion.batch for portion in portions if portion.is_idle}
    for index, batch in enumerate(plan.batches):
        first, last = max(batch.arrives, 1) - 1, (batch.expires or 0) - 1
        if batch.expired and last >= first and index not in partly_usable:
            doomed[first : last + 1] = True
            # Holding back saves nothing, unless the safety stock has a use for it meanwhile.
            low = [t for t in range(first, last) if plan.ledger[t].closing < safety[t]]
            issuing_all = slice(max(low, default=first - 1) + 1, last + 1)
            least_issue[issuing_all] = item.demand[issuing_all]
    lot = max((fewest_packs(offer) * offer.pack_size for offer in offers), default=0)
    # Stock about to expire can stand beside the stock that replaces it.
    margin = (max(safety) + lot) * (3 if can_expire.any() else 1)
    uncovered = [row.short for row in plan.ledger]
    lines = list(dict.fromkeys((offer.source, offer.lead_time) for offer in offers))
    sources = [offer.source for offer in offers]
    return ItemArrays(
        demand=np.array(item.demand, np.int64),
        least_issue=least_issue,
        most_stored=np.array(most_in_store(item), np.float64),
        idle=np.array(idle_stock(portions, periods)[1:], np.int64),
        uncovered=np.array(uncovered, np.int64),
        committed=committed.figures,
        locked=committed.packs,
        batches=np.array(batches, np.int64).reshape(-1, 3),
        life=life,
        can_expire=can_expire,
        clears=clears,
        doomed=doomed,
        margin=margin,
        most_extra=margin + sum(uncovered),
        relaxes=all(
            len({offer.lead_time for offer in item.offers_for(lock)}) <= 1 for lock in item.locks
        ),
        lines=len(lines),
        line=np.array([lines.index((o.source, o.lead_time)) for o in offers], np.int64),
        source=np.array([sources.index(each) for each in sources], np.int64),
        lead=np.array([offer.lead_time for offer in offers], np.int64),
        pack=np.array([offer.pack_size for offer in offers], np.int64),
        fewest=np.array([fewest_packs(offer) for offer in offers], np.int64),
        lasts=np.array(lasts, np.int64),
        most=most,
        price=_in_every_period([scaled(offer.price, money) for offer in offers], periods),
        order_cost=_in_every_period([scaled(offer.order_cost, money) for offer in offers], periods),
    )


def _in_every_period(amounts: list[float], periods: int) -> Floats:
    return np.array(amounts, np.float64)[:, None].repeat(periods, axis=1)


def column_of(plan: ItemPlan, money: int) -> Column:
    figures = np.array(
        [(row.issued, row.closing, row.opening + row.received, 0) for row in plan.ledger],
        np.float64,
    ).T.copy()
    packs = np.zeros((len(plan.item.offers), len(plan.ledger)), np.int64)
    for line in plan.orders:
        packs[plan.item.offers.index(line.offer), line.period - 1] = line.packs
        price, order_cost = scaled(line.offer.price, money), scaled(line.offer.order_cost, money)
        figures[PAID, line.period - 1] += line.quantity * price + order_cost
    return Column.of(figures, packs)


def plan_of(item: Item, packs: Ints, issued: Floats) -> ItemPlan:
    locked = {(lock.source, lock.period) for lock in item.locks}
    lines = [
        OrderLine(
            item.code, offer, period, count * offer.pack_size, (offer.source, period) in locked
        )
        for offer, counts in zip(item.offers, packs.tolist(), strict=True)
        for period, count in enumerate(counts, start=1)
        if count
    ]
    return replay(item, lines, [round(units) for units in issued.tolist()])
