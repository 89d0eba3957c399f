"""One supply item, with all that is known about it. Periods count from 1; quantities are units."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import accumulate, pairwise
from math import ceil


class Ved(StrEnum):
    VITAL = "Vital"
    ESSENTIAL = "Essential"
    DESIRABLE = "Desirable"


@dataclass(frozen=True, slots=True)
class Offer:
    """One supplier's terms. Several offers from one supplier are price breaks."""

    supplier: str
    price: float
    pack_size: int = 1
    capacity: int | None = None
    minimum: int = 0
    lead_time: int = 0
    order_cost: float = 0.0

    def allows(self, quantity: int) -> bool:
        return (
            quantity > 0
            and quantity % self.pack_size == 0
            and quantity >= self.minimum
            and (self.capacity is None or quantity <= self.capacity)
        )


@dataclass(frozen=True, slots=True)
class Lot:
    """Stock on hand.

    `expires` is its last usable period, below 1 if it has expired. With None, the lot counts as
    delivered in period 0. `expiry_date` is only for display.
    """

    quantity: int
    expires: int | None = None
    name: str = ""
    expiry_date: date | None = None


@dataclass(frozen=True, slots=True)
class OpenOrder:
    """A delivery that is already paid for. With no `expires`, it has the item's useful life."""

    quantity: int
    arrives: int
    expires: int | None = None
    supplier: str = ""


@dataclass(frozen=True, slots=True)
class Lock:
    """An order line fixed by the planner. A quantity of 0 forbids the line."""

    supplier: str
    period: int
    quantity: int


@dataclass(frozen=True, slots=True)
class Item:
    """`demand` has one whole figure a period, and `service_level` is a fraction of it.

    `expected_demand` is the demand before rounding (empty where that is the same), `deviation`
    its standard deviation where the planner gave one, and `history` past consumption, oldest
    first, with None for unknown.
    """

    code: str
    demand: tuple[int, ...]
    offers: tuple[Offer, ...] = ()
    name: str = ""
    ved: Ved = Ved.ESSENTIAL
    safety_stock: int = 0
    service_level: float = 1.0
    useful_life: int | None = None
    holding_cost: float = 0.0
    stockout_cost: float = 0.0
    volume: float = 0.0
    zone: str = ""
    lots: tuple[Lot, ...] = ()
    open_orders: tuple[OpenOrder, ...] = ()
    locks: tuple[Lock, ...] = ()
    expected_demand: tuple[float, ...] = ()
    deviation: float | None = None
    history: tuple[float | None, ...] = ()

    @property
    def lowest_price(self) -> float:
        return min((offer.price for offer in self.offers), default=0.0)

    @property
    def service_floors(self) -> tuple[int, ...]:
        return tuple(_round_up(self.service_level * units) for units in self.demand)

    def last_usable(self, arrives: int, stated: int | None = None) -> int | None:
        """The last usable period of stock that arrives then; None if it never expires."""
        if stated is not None or self.useful_life is None:
            return stated
        return max(1, arrives + self.useful_life - 1)

    def offers_for(self, lock: Lock) -> list[Offer]:
        """The offers under which a locked quantity can be placed and still arrive in time."""
        return [
            offer
            for offer in self.offers
            if offer.supplier == lock.supplier
            and offer.allows(lock.quantity)
            and lock.period + offer.lead_time <= len(self.demand)
        ]


def whole_demand(demand: Iterable[float]) -> tuple[int, ...]:
    """Round the running total up, so that 0.4, 0.4, 0.4 becomes 1, 0, 1."""
    totals = [_round_up(total) for total in accumulate(demand, initial=0.0)]
    return tuple(after - before for before, after in pairwise(totals))


def _round_up(value: float) -> int:
    # 0.07 * 100 is 7.000000000000001 in binary, and must stay 7.
    return ceil(value - 1e-9 - value * 1e-14)
