"""One item's stock in many futures at once, under the same rules as the plan's ledger.

Every quantity is an array with one entry a future, or a number where all futures agree.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from planner.domain import Item, Offer
from planner.domain.ledger import known_portions
from planner.uncertainty.arrays import Floats

Amounts = Floats | float


@dataclass(frozen=True, slots=True, eq=False)
class Delivery:
    quantity: Amounts
    last_usable: int


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """A period's line in the ledger, and what its orders cost."""

    paid: Amounts
    short: Amounts
    expired: Amounts
    closing: Amounts


class Store:
    """The shelf, by last usable period, and the deliveries that are due, by period of arrival."""

    def __init__(self, item: Item) -> None:
        self._item = item
        self._shelf: dict[int, Amounts] = {}
        self._due: dict[int, list[Delivery]] = {}
        for portion in known_portions(item):
            self._expect(float(portion.quantity), portion.arrives, portion.last_usable)
        self.receive(0)

    def order(self, quantity: Amounts, arrives: int, offer: Offer) -> None:
        self._expect(quantity, arrives, self._item.last_usable_under(offer, arrives))

    def receive(self, period: int) -> None:
        for delivery in self._due.pop(period, ()):
            held = self._shelf.get(delivery.last_usable)
            units = delivery.quantity if held is None else held + delivery.quantity
            self._shelf[delivery.last_usable] = units

    def issue(self, period: int, demand: Amounts) -> Amounts:
        """Issue the shortest-dated stock first, and return the demand that is left unserved."""
        for last_usable in sorted(self._shelf):
            if last_usable >= period:
                taken = np.minimum(self._shelf[last_usable], demand)
                self._shelf[last_usable] = self._shelf[last_usable] - taken
                demand = demand - taken
        return demand

    def expire(self, period: int) -> Amounts:
        return _total([self._shelf.pop(last) for last in list(self._shelf) if last <= period])

    @property
    def on_hand(self) -> Amounts:
        return _total(list(self._shelf.values()))

    def usable(self, period: int, through: int, expected: Floats) -> Amounts:
        """Stock on hand and due by `through`, less what the expected demand would let expire."""
        due = [each for when in range(period, through + 1) for each in self._due.get(when, ())]
        units = _total([*self._shelf.values(), *(each.quantity for each in due)])
        if all(last >= through for last in [*self._shelf, *(each.last_usable for each in due)]):
            return units
        ahead = copy(self)
        ahead._shelf, ahead._due = dict(self._shelf), dict(self._due)
        for when in range(period, through):
            ahead.receive(when)
            ahead.issue(when, expected[when - 1])
            units = units - ahead.expire(when)
        ahead.receive(through)
        return units - ahead.expire(through - 1)

    def _expect(self, quantity: Amounts, arrives: int, expires: float | None) -> None:
        # Stock that outlasts the plan is all alike, and one heap is quicker than many.
        beyond = len(self._item.demand) + 1
        last_usable = beyond if expires is None else int(min(expires, beyond))
        self._due.setdefault(arrives, []).append(Delivery(quantity, last_usable))


class Buyer(Protocol):
    def buy(self, store: Store, period: int) -> Amounts:
        """Place the period's orders, and return what they cost."""

    def credit(self, left: Amounts) -> Amounts:
        """What the stock left after the last period is worth."""


def run(item: Item, demand: Floats, buyer: Buyer) -> Iterator[Step]:
    """Order, receive, issue, expire and close each period. `demand` is periods x futures."""
    store = Store(item)
    for period, wanted in enumerate(demand, start=1):
        paid = buyer.buy(store, period)
        store.receive(period)
        short = store.issue(period, wanted)
        expired = store.expire(period)
        yield Step(paid, short, expired, store.on_hand)


def _total(amounts: list[Amounts]) -> Amounts:
    return sum(amounts[1:], amounts[0]) if amounts else 0.0
