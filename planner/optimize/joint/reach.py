"""Purchase orders that no money could bring up to their minimum. They are closed from the start."""

from collections import defaultdict
from dataclasses import replace
from math import fsum

from planner.domain import Item, Offer, Problem, whole_run
from planner.domain.item import EVERY_PERIOD
from planner.domain.supplier import reaches


def with_unreachable_closed(problem: Problem) -> Problem:
    """In any other order, surplus can make up the minimum, and that costs no floor."""
    run = whole_run(problem)
    sold: dict[str, list[tuple[Item, list[Offer]]]] = defaultdict(list)
    for item in run.items:
        by_source = defaultdict(list)
        for offer in item.offers:
            by_source[offer.source].append(offer)
        for (supplier, _), offers in by_source.items():
            sold[supplier].append((item, offers))
    closed = {
        (supplier.name, period)
        for supplier in problem.suppliers
        for period in range(1, run.periods + 1)
        if _is_out_of_reach(sold[supplier.name], period, supplier.minimum_value)
    }
    return replace(problem, items=tuple(closing(item, closed) for item in problem.items))


def closing(item: Item, orders: set[tuple[str, int]]) -> Item:
    periods = range(1, len(item.demand) + len(item.look_ahead) + 1)
    suppliers = {offer.supplier for offer in item.offers}
    own = orders.intersection((name, period) for name in suppliers for period in periods)
    return replace(item, closed=item.closed | own) if own else item


def _is_out_of_reach(sold: list[tuple[Item, list[Offer]]], period: int, minimum: float) -> bool:
    """An order with no possible line is closed already, and for another cause."""
    values = []
    for item, offers in sold:
        if lines := _largest_values(item, offers, period):
            values.append(max(lines))
        if reaches(fsum(values), minimum):
            return False
    return bool(values)


def _largest_values(item: Item, offers: list[Offer], period: int) -> list[float]:
    """The calendar is left aside, so that it is not blamed where the minimum is in the way too."""
    for lock in item.locks:
        if (lock.source, lock.period) == (offers[0].source, period):
            return [lock.quantity * offer.price for offer in item.offers_for(lock)]
    in_time = (offer for offer in offers if period + offer.lead_time <= len(item.demand))
    return [
        most * offer.price if offer.price else 0.0
        for offer in in_time
        if (most := replace(offer, calendar=EVERY_PERIOD).largest_order_in(period))
    ]
