"""The FEFO ledger: every figure of a plan comes from replaying its orders and issues here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import fsum, inf
from operator import attrgetter
from typing import NamedTuple

from planner.domain.item import Item, Offer


@dataclass(frozen=True, slots=True)
class OrderLine:
    item: str
    offer: Offer
    period: int
    quantity: int
    locked: bool = False

    @property
    def supplier(self) -> str:
        return self.offer.supplier

    @property
    def arrives(self) -> int:
        return self.period + self.offer.lead_time

    @property
    def packs(self) -> int:
        return self.quantity // self.offer.pack_size

    @property
    def value(self) -> float:
        """The price of the goods, without the order cost."""
        return self.quantity * self.offer.price


class LedgerRow(NamedTuple):
    period: int
    opening: int
    received: int
    issued: int
    short: int
    expired: int
    closing: int


class Source(StrEnum):
    ON_HAND = "On hand"
    OPEN_ORDER = "Open order"
    NEW_ORDER = "New order"


class Batch(NamedTuple):
    """One lot or delivery, and how many of its units are written off.

    `name` is the lot's, or the supplier's. Stock on hand arrives in period 0; where it `expires`
    before period 1, it never enters the ledger and all of it counts as expired.
    """

    source: Source
    name: str
    quantity: int
    arrives: int
    expires: int | None
    expired: int = 0


@dataclass(frozen=True, slots=True)
class Costs:
    purchase: float
    ordering: float
    holding: float
    stockout: float

    @property
    def total(self) -> float:
        return fsum((self.purchase, self.ordering, self.holding, self.stockout))


@dataclass(frozen=True, slots=True)
class ItemPlan:
    item: Item
    orders: tuple[OrderLine, ...]
    ledger: tuple[LedgerRow, ...]
    batches: tuple[Batch, ...]

    @property
    def costs(self) -> Costs:
        return Costs(
            purchase=fsum(line.value for line in self.orders),
            ordering=fsum(line.offer.order_cost for line in self.orders),
            holding=self.item.holding_cost * sum(row.closing for row in self.ledger),
            stockout=self.item.stockout_cost * sum(row.short for row in self.ledger),
        )

    @property
    def expired_before_start(self) -> int:
        return sum(batch.quantity for batch in self.batches if _expired_before_start(batch))


@dataclass(slots=True)
class _Stock:
    """What is left of a batch during a replay."""

    batch: int
    expires: float
    left: int


_BY_EXPIRY = attrgetter("expires")


def known_batches(item: Item) -> list[Batch]:
    """The item's lots and open orders, each with its last usable period."""
    on_hand = [
        Batch(Source.ON_HAND, lot.name, lot.quantity, 0, item.last_usable(0, lot.expires))
        for lot in item.lots
    ]
    due = [
        Batch(
            Source.OPEN_ORDER,
            order.supplier,
            order.quantity,
            order.arrives,
            item.last_usable(order.arrives, order.expires),
        )
        for order in item.open_orders
    ]
    return on_hand + due


def replay(item: Item, orders: Iterable[OrderLine], issues: Sequence[int]) -> ItemPlan:
    """Receive, issue, expire and close each period. An issue stops where usable stock does."""
    lines = tuple(sorted(orders, key=attrgetter("period", "offer.supplier")))
    batches = known_batches(item) + [
        Batch(
            Source.NEW_ORDER,
            line.supplier,
            line.quantity,
            line.arrives,
            item.last_usable(line.arrives),
        )
        for line in lines
    ]
    arriving: dict[int, list[_Stock]] = {}
    for index, batch in enumerate(batches):
        if _expired_before_start(batch):
            batches[index] = batch._replace(expired=batch.quantity)
        else:
            expires = inf if batch.expires is None else batch.expires
            arriving.setdefault(batch.arrives, []).append(_Stock(index, expires, batch.quantity))

    shelf = sorted(arriving.get(0, ()), key=_BY_EXPIRY)
    opening = sum(stock.left for stock in shelf)
    rows = []
    for period, (demand, wanted) in enumerate(zip(item.demand, issues, strict=True), start=1):
        received = issued = expired = 0
        if period in arriving:
            for stock in arriving[period]:
                received += stock.left
                shelf.append(stock)
            shelf.sort(key=_BY_EXPIRY)
        while shelf:
            stock = shelf[0]
            if stock.expires >= period:
                taken = wanted - issued if wanted - issued < stock.left else stock.left
                stock.left -= taken
                issued += taken
            if stock.left and stock.expires > period:
                break
            if stock.left:
                batches[stock.batch] = batches[stock.batch]._replace(expired=stock.left)
                expired += stock.left
            del shelf[0]
        closing = opening + received - issued - expired
        rows.append(LedgerRow(period, opening, received, issued, demand - issued, expired, closing))
        opening = closing
    return ItemPlan(item, lines, tuple(rows), tuple(batches))


def committed_plan(item: Item) -> ItemPlan:
    """Only the locked orders, with all stock issued as soon as it is asked for.

    No plan spends less or holds less, so this is what "stock on hand, open orders and locks
    alone" use of a limit.
    """
    lines = []
    for lock in item.locks:
        if lock.quantity:
            offer = min(
                item.offers_for(lock),
                key=lambda offer: (offer.price * lock.quantity + offer.order_cost, offer.lead_time),
            )
            lines.append(OrderLine(item.code, offer, lock.period, lock.quantity, locked=True))
    return replay(item, lines, item.demand)


def _expired_before_start(batch: Batch) -> bool:
    return batch.arrives == 0 and batch.expires is not None and batch.expires < 1
