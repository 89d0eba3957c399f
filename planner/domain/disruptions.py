"""The same problem if a supplier fails for a while, or raises its prices."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from planner.domain.item import Item, Offer
from planner.domain.problem import Problem


def without_supplier(problem: Problem, supplier: str, periods: range) -> Problem:
    """It takes no order in these periods, not even a locked one. What is on order still comes."""

    def closed(offer: Offer) -> Iterator[Offer]:
        yield replace(offer, capacity_left=(*offer.capacity_left, *((t, 0) for t in periods)))

    def unlocked(item: Item) -> Item:
        locks = (x for x in item.locks if x.supplier != supplier or x.period not in periods)
        return replace(item, locks=tuple(locks))

    changed = _with_offers(problem, supplier, closed)
    return replace(changed, items=tuple(map(unlocked, changed.items)))


def with_dearer_supplier(problem: Problem, supplier: str, rise: float, first: int = 1) -> Problem:
    """Its prices are higher by the fraction `rise` from period `first` on."""

    def dearer(offer: Offer) -> Offer:
        return replace(offer, price=offer.price * (1 + rise), own=offer.own and dearer(offer.own))

    def before_and_after(offer: Offer) -> Iterator[Offer]:
        if offer.valid_to is not None and offer.valid_to < first:
            yield offer
            return
        if offer.valid_from < first:
            yield replace(offer, valid_to=first - 1)
        yield replace(dearer(offer), valid_from=max(first, offer.valid_from))

    return _with_offers(problem, supplier, before_and_after)


def _with_offers(
    problem: Problem, supplier: str, change: Callable[[Offer], Iterator[Offer]]
) -> Problem:
    def offers(item: Item) -> Iterator[Offer]:
        for offer in item.offers:
            yield from change(offer) if offer.supplier == supplier else (offer,)

    items = (replace(item, offers=tuple(offers(item))) for item in problem.items)
    return replace(problem, items=tuple(items))
