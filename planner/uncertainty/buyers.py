"""The two ways to run a simulation: with the plan's orders, or reordering each period."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.domain import Item, ItemPlan, Offer
from planner.uncertainty.demand import mean_demand
from planner.uncertainty.store import Amounts, Store


class AsPlanned:
    """The orders stay as they are."""

    def __init__(self, plan: ItemPlan) -> None:
        self._orders = plan.orders

    def buy(self, store: Store, period: int) -> Amounts:
        lines = [line for line in self._orders if line.period == period]
        for line in lines:
            store.order(float(line.quantity), line.arrives, line.offer)
        return sum(line.value + line.offer.order_cost for line in lines)

    def credit(self, left: Amounts) -> Amounts:
        return 0.0


@dataclass(frozen=True, slots=True, eq=False)
class _Line:
    quantity: Amounts
    value: Amounts
    order_cost: Amounts


class Reordering:
    """Order up to the expected demand through the order's arrival, plus the safety stock.

    `offers` are one supplier's price breaks, all with the same lead time. An order covers the
    periods in which that supplier takes none, too. With a column of safety stocks, each is tried
    on every future. A list has the safety stock of each period.
    """

    def __init__(
        self, item: Item, offers: Sequence[Offer], safety_stock: Amounts | list[Amounts]
    ) -> None:
        self._offers = offers
        self._floors = (
            safety_stock if isinstance(safety_stock, list) else [safety_stock] * len(item.demand)
        )
        self._expected = mean_demand(item)
        self._bought: Amounts = 0.0
        self._value: Amounts = 0.0

    def buy(self, store: Store, period: int) -> Amounts:
        offers, periods = self._open_in(period), len(self._expected)
        if not offers or period + offers[0].lead_time > periods:
            return 0.0
        through = arrives = period + offers[0].lead_time
        while through < periods and not self._open_in(through + 1 - offers[0].lead_time):
            through += 1
        # A sum of fractions may come out a hair above a whole number.
        target = self._expected[period - 1 : through].sum() - 1e-6 + self._floors[through - 1]
        need = target - store.usable(period, through, self._expected)
        line = _line_under(offers[0], period, need)
        for offer in offers[1:]:
            line = _better(line, _line_under(offer, period, need), need)
        store.order(line.quantity, arrives, offers[0])
        self._bought = self._bought + line.quantity
        self._value = self._value + line.value
        return line.value + line.order_cost

    def _open_in(self, period: int) -> list[Offer]:
        return [offer for offer in self._offers if offer.largest_order_in(period)]

    def credit(self, left: Amounts) -> Amounts:
        """Only what was bought, at the mean price paid, so that leftovers are never a profit."""
        return np.minimum(left, self._bought) * self._value / np.maximum(self._bought, 1)


def reordering_offers(plan: ItemPlan) -> tuple[Offer, ...]:
    """The offers of the supplier with most of the item's units in the plan, else the cheapest.

    The offer most used comes first. It sets the lead time, and those with another are left out.
    """
    item = plan.item
    by_supplier: Counter[str] = Counter()
    by_offer: Counter[Offer] = Counter()
    for line in plan.orders:
        by_supplier[line.supplier] += line.quantity
        by_offer[line.offer] += line.quantity
    offers = sorted(
        (offer for offer in item.offers if offer.smallest_order <= offer.largest_order),
        key=lambda offer: (
            -by_supplier[offer.supplier],
            -by_offer[offer],
            offer.lead_time >= len(item.demand),
            offer.price,
            offer.lead_time,
            offer.supplier,
        ),
    )
    return tuple(
        offer
        for offer in offers
        if offer.supplier == offers[0].supplier and offer.lead_time == offers[0].lead_time
    )


def _line_under(offer: Offer, period: int, need: Amounts) -> _Line:
    """The need rounded up to whole packs and the minimum order, and cut to the capacity."""
    wanted = np.greater(need, 0)
    whole_packs = np.ceil(need / offer.pack_size) * offer.pack_size
    quantity = wanted * np.clip(whole_packs, offer.smallest_order, offer.largest_order_in(period))
    order_cost = wanted * offer.order_cost if offer.order_cost else 0.0
    return _Line(quantity, quantity * offer.price, order_cost)


def _better(one: _Line, other: _Line, need: Amounts) -> _Line:
    """The line that meets more of the need, then exceeds it less, then costs less."""
    cheaper = other.value + other.order_cost < one.value + one.order_cost
    closer = np.where(other.quantity > one.quantity, one.quantity < need, other.quantity >= need)
    take = np.where(other.quantity == one.quantity, cheaper, closer)
    return _Line(
        np.where(take, other.quantity, one.quantity),
        np.where(take, other.value, one.value),
        np.where(take, other.order_cost, one.order_cost),
    )
