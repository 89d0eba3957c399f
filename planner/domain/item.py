"""One supply item, with all that is known about it. Periods count from 1; quantities are units."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import accumulate, pairwise
from math import ceil, inf

from planner.domain.advice import IN_UNITS, NO_RECORD, Buffer, Maximum, Outlook, StockRecord
from planner.words import phrase


class Ved(StrEnum):
    VITAL = phrase("Vital")
    ESSENTIAL = phrase("Essential")
    DESIRABLE = phrase("Desirable")


@dataclass(frozen=True, slots=True)
class OrderCalendar:
    """Orders are taken in period `first`, and in every `every` periods after it."""

    every: int = 1
    first: int = 1

    def takes_orders(self, period: int) -> bool:
        return period >= self.first and (period - self.first) % self.every == 0


EVERY_PERIOD = OrderCalendar()


@dataclass(frozen=True, slots=True)
class Offer:
    """One supplier's terms. Several offers from one supplier are price breaks or price changes.

    `lead_days` is the lead time before it was rounded to periods, where it was. It can be ordered
    in the periods from `valid_from` through `valid_to` that are on its `calendar`. `capacity_left`
    pairs a period with the units that can still be ordered in it, and 0 closes that period.
    In a group of equivalent items, it sells a `member` in the group's units; `own` is as stated.
    A `useful_life` takes the place of the item's. `price` is in the plan's currency; the supplier
    quotes in `currency`, where that is another, one of which is worth `rate`.
    """

    supplier: str
    price: float
    pack_size: int = 1
    capacity: int | None = None
    minimum: int = 0
    lead_time: int = 0
    order_cost: float = 0.0
    lead_days: float | None = None
    valid_from: int = 1
    valid_to: int | None = None
    calendar: OrderCalendar = EVERY_PERIOD
    capacity_left: tuple[tuple[int, int], ...] = ()
    member: str = ""
    useful_life: int | None = None
    late_days: float = 0.0
    currency: str = ""
    rate: float = 1.0
    own: "Offer | None" = None

    @property
    def source(self) -> tuple[str, str]:
        """Offers of one source exclude each other in a period, and a lock names a source."""
        return self.supplier, self.member

    @property
    def smallest_order(self) -> int:
        return max(1, -(-self.minimum // self.pack_size)) * self.pack_size

    @property
    def largest_order(self) -> float:
        return inf if self.capacity is None else self.capacity - self.capacity % self.pack_size

    @property
    def is_the_same_in_every_period(self) -> bool:
        is_dated = self.valid_from > 1 or self.valid_to is not None
        return not is_dated and not self.capacity_left and self.calendar == EVERY_PERIOD

    def is_valid_in(self, period: int) -> bool:
        return self.valid_from <= period and (self.valid_to is None or period <= self.valid_to)

    def largest_order_in(self, period: int) -> float:
        """In whole packs. It is 0 where no order can be placed in that period."""
        if not (self.is_valid_in(period) and self.calendar.takes_orders(period)):
            return 0
        most = self.largest_order
        for limited, units in self.capacity_left:
            if limited == period:
                most = min(most, units - units % self.pack_size)
        return most if most >= self.smallest_order else 0

    def allows(self, quantity: int, period: int | None = None) -> bool:
        most = self.largest_order if period is None else self.largest_order_in(period)
        return quantity % self.pack_size == 0 and self.smallest_order <= quantity <= most


@dataclass(frozen=True, slots=True)
class Lot:
    """Stock on hand.

    `expires` is its last usable period, below 1 if it has expired. With None, the lot counts as
    delivered in period 0. `last_share` is the part of that period that comes before its date.
    """

    quantity: int
    expires: int | None = None
    name: str = ""
    expiry_date: date | None = None
    last_share: float = 1.0
    site: str = ""
    member: str = ""


@dataclass(frozen=True, slots=True)
class OpenOrder:
    """A delivery that is already paid for. With no `expires`, it has the item's useful life.

    `due` is its date, where it has one, and `last_share` is as for a lot.
    """

    quantity: int
    arrives: int
    expires: int | None = None
    supplier: str = ""
    due: date | None = None
    last_share: float = 1.0
    site: str = ""
    member: str = ""


@dataclass(frozen=True, slots=True)
class Lock:
    """An order line fixed by the planner. A quantity of 0 forbids the line."""

    supplier: str
    period: int
    quantity: int
    member: str = ""

    @property
    def source(self) -> tuple[str, str]:
        return self.supplier, self.member


@dataclass(frozen=True, slots=True)
class PartGiven:
    """The demand that is stated for some sites, and the share of the forecast that others have."""

    demand: tuple[float, ...]
    forecast_share: float


@dataclass(frozen=True, slots=True)
class Member:
    """A real item in a group of equivalent ones, as it was stated, and its share of the demand.

    One of its units `counts_as` that many of the group's.
    """

    item: "Item"
    counts_as: int = 1
    share: float = 1.0


@dataclass(frozen=True, slots=True)
class Item:
    """`demand` has one whole figure a period, and `service_level` is a fraction of it.

    `expected_demand` is the demand before rounding (empty where that is the same), `deviation`
    its standard deviation where the planner gave one, and `history` past consumption, oldest
    first, with None for unknown. `later_demand` is what the planner gave for periods after the
    last, `look_ahead` the demand that is planned for there, and `expected_later` that before
    rounding. A `safety_stock` in units takes the place of the `buffer`. Unless it `holds_back`, an
    item serves all the demand that it can. With no `fund`, it is paid from the general money.
    While it searches, the optimiser places no line with the suppliers and periods in `closed`.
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
    holds_back: bool = True
    buffer: Buffer = IN_UNITS
    maximum: Maximum | None = None
    later_demand: tuple[float | None, ...] = ()
    look_ahead: tuple[int, ...] = ()
    expected_later: tuple[float, ...] = ()
    record: StockRecord = NO_RECORD
    is_forecast: bool = False
    outlook: Outlook | None = None
    part_given: PartGiven | None = None
    fund: str = ""
    closed: frozenset[tuple[str, int]] = frozenset()
    members: tuple[Member, ...] = ()

    def member(self, code: str) -> Member:
        """An item that is no group is its own only member."""
        return next((each for each in self.members if each.item.code == code), Member(self))

    @property
    def lowest_price(self) -> float:
        return min((offer.price for offer in self.offers), default=0.0)

    @property
    def has_history(self) -> bool:
        return self.history.count(None) < len(self.history)

    @property
    def has_pooled_errors(self) -> bool:
        """Whether its demand strays as the catalogue's forecasts have, and not by a deviation."""
        return self.is_forecast and self.deviation is None and self.outlook is not None

    @property
    def service_floors(self) -> tuple[int, ...]:
        return tuple(round_up(self.service_level * units) for units in self.demand)

    @property
    def least_issues(self) -> tuple[int, ...]:
        """A period issues at least the smaller of this and its usable stock."""
        return self.service_floors if self.holds_back else self.demand

    @property
    def safety_floors(self) -> tuple[int, ...]:
        if self.safety_stock or not self.buffer.floors:
            return (self.safety_stock,) * len(self.demand)
        return self.buffer.floors[: len(self.demand)]

    def last_usable(self, arrives: int, stated: int | None = None) -> int | None:
        """The last usable period of stock that arrives then; None if it never expires."""
        if stated is not None or self.useful_life is None:
            return stated
        return max(1, arrives + self.useful_life - 1)

    def life_under(self, offer: Offer) -> int | None:
        return offer.useful_life or self.useful_life

    def last_usable_under(self, offer: Offer, arrives: int) -> int | None:
        life = self.life_under(offer)
        return None if life is None else arrives + life - 1

    def offers_for(self, lock: Lock) -> list[Offer]:
        """The offers under which a locked quantity can be placed and still arrive in time."""
        return [
            offer
            for offer in self.offers
            if offer.source == lock.source
            and offer.allows(lock.quantity, lock.period)
            and lock.period + offer.lead_time <= len(self.demand) + len(self.look_ahead)
        ]


def whole_demand(demand: Iterable[float]) -> tuple[int, ...]:
    """Round the running total up, so that 0.4, 0.4, 0.4 becomes 1, 0, 1."""
    totals = [round_up(total) for total in accumulate(demand, initial=0.0)]
    return tuple(after - before for before, after in pairwise(totals))


def round_up(value: float) -> int:
    # 0.07 * 100 is 7.000000000000001 in binary, and must stay 7.
    return ceil(value - 1e-9 - value * 1e-14)
