"""No order lifts stock above the maximum, unless one pack, a minimum or a floor needs that."""

from math import inf

from planner.domain.item import Item, Offer
from planner.domain.ledger import committed_plan


def most_in_store(item: Item) -> list[float]:
    """By period: the most that may be in store once its deliveries are in."""
    periods = range(len(item.demand))
    if item.maximum is None or item.maximum.lifted:
        return [inf for _ in periods]
    committed = committed_plan(item).ledger
    leaving = [row.issued + row.short + row.expired for row in committed]
    drawn = [out - row.received for out, row in zip(leaving, committed, strict=True)]

    # What must be carried, because the suppliers cannot deliver later demand when it comes.
    needed: list[float] = list(item.safety_floors)
    for t in reversed(periods[1:]):
        needed[t - 1] = max(needed[t - 1], needed[t] + drawn[t] - _most_delivered(item, t))

    closing: list[float] = []
    carried: float = committed[0].opening
    for t in periods:
        rounded_up = needed[t] + _smallest_order(item, t, leaving[t]) - 1
        carried = max(rounded_up, carried - drawn[t], committed[t].closing)
        closing.append(max(carried, item.maximum.units[t]))
    for t in reversed(periods[1:]):
        closing[t - 1] = min(closing[t - 1], closing[t] + drawn[t])
    return [most + out for most, out in zip(closing, leaving, strict=True)]


def _open_offers(item: Item, t: int) -> list[Offer]:
    """Those under which a new order can arrive in the period with this index."""
    locked = {(lock.supplier, lock.period) for lock in item.locks}
    return [
        offer
        for offer in item.offers
        if offer.lead_time <= t
        and (offer.supplier, t + 1 - offer.lead_time) not in locked
        and offer.largest_order_in(t + 1 - offer.lead_time)
    ]


def _most_delivered(item: Item, t: int) -> float:
    by_supplier: dict[str, float] = {}
    for offer in _open_offers(item, t):
        most = offer.largest_order_in(t + 1 - offer.lead_time)
        by_supplier[offer.supplier] = max(by_supplier.get(offer.supplier, 0), most)
    return sum(by_supplier.values())


def _smallest_order(item: Item, t: int, demand: int) -> int:
    """Of an offer that can meet the demand alone; with none, any of them may be needed."""
    offers = _open_offers(item, t)
    enough = [o.smallest_order for o in offers if o.largest_order_in(t + 1 - o.lead_time) >= demand]
    return min(enough) if enough else max((offer.smallest_order for offer in offers), default=1)
