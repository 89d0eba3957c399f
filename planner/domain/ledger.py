"""The FEFO ledger: every figure of a plan comes from replaying its orders and issues here."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from math import floor, fsum, inf
from operator import attrgetter
from typing import NamedTuple

from planner.domain.item import Item, Offer
from planner.words import phrase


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

    @property
    def real(self) -> "OrderLine":
        """A group's line as it is ordered: of the member, in that item's own units."""
        if (own := self.offer.own) is None:
            return self
        units = self.packs * own.pack_size
        return OrderLine(self.offer.member, own, self.period, units, self.locked)


class LedgerRow(NamedTuple):
    period: int
    opening: int
    received: int
    issued: int
    short: int
    expired: int
    closing: int


class Source(StrEnum):
    ON_HAND = phrase("On hand")
    OPEN_ORDER = phrase("Open order")
    NEW_ORDER = phrase("New order")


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
    def members_of_batches(self) -> list[str]:
        known = [
            *(lot.member for lot in self.item.lots),
            *(o.member for o in self.item.open_orders),
        ]
        return [*known, *(line.offer.member for line in self.orders)]

    @property
    def expired_before_start(self) -> int:
        return sum(batch.quantity for batch in self.batches if _expired_before_start(batch))


class Portion(NamedTuple):
    """Units of a batch that are alike in how long they can be used.

    With `is_idle`, they are the part of a lot that its date will overtake within a period: they
    stay on the shelf unused, and are written off in the period after `last_usable`.
    """

    batch: int
    quantity: int
    arrives: int
    last_usable: float
    is_idle: bool = False


@dataclass(slots=True)
class _Stock:
    """What is left of a portion during a replay."""

    portion: int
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


def known_portions(item: Item) -> list[Portion]:
    """The `known_batches` that enter the ledger.

    One that expires within a period keeps for that period what the demand before its date can use.
    """
    batches = known_batches(item)
    shares = [each.last_share for each in item.lots] + [o.last_share for o in item.open_orders]
    portions, early, taken = [], [], Counter[int]()
    for index in sorted(range(len(batches)), key=shares.__getitem__):
        batch, last = batches[index], batches[index].expires
        kept = batch.quantity
        if _expired_before_start(batch):
            continue
        if shares[index] < 1 and last is not None and batch.arrives <= last <= len(item.demand):
            kept = min(kept, floor(shares[index] * item.demand[last - 1] + 1e-9) - taken[last])
            taken[last] += kept
            early.append(Portion(index, batch.quantity - kept, batch.arrives, last - 1))
        portions.append(Portion(index, kept, batch.arrives, inf if last is None else last))
    if early:
        unused = _run([*early, *portions], item.demand, item.demand)[1]
        for place, part in enumerate(early):
            portions.append(part._replace(quantity=part.quantity - unused[place]))
            portions.append(part._replace(quantity=unused[place], is_idle=True))
    return [portion for portion in portions if portion.quantity]


def idle_stock(portions: Iterable[Portion], periods: int) -> list[int]:
    """The idle units in each period's closing stock, from period 0 on."""
    idle = [0] * (periods + 1)
    for portion in portions:
        if portion.is_idle:
            for period in range(portion.arrives, int(portion.last_usable) + 1):
                idle[period] += portion.quantity
    return idle


def replay(item: Item, orders: Iterable[OrderLine], issues: Sequence[int]) -> ItemPlan:
    """Receive, issue, expire and close each period. An issue stops where usable stock does."""
    lines = tuple(sorted(orders, key=attrgetter("period", "offer.supplier")))
    batches = [
        batch._replace(expired=batch.quantity) if _expired_before_start(batch) else batch
        for batch in known_batches(item)
    ]
    portions = known_portions(item)
    for line in lines:
        arrives = line.arrives
        last = item.last_usable_under(line.offer, arrives)
        portions.append(Portion(len(batches), line.quantity, arrives, last or inf))
        batches.append(Batch(Source.NEW_ORDER, line.supplier, line.quantity, arrives, last))
    rows, written_off = _run(portions, item.demand, issues)
    for place, units in written_off.items():
        batch = batches[portions[place].batch]
        batches[portions[place].batch] = batch._replace(expired=batch.expired + units)
    return ItemPlan(item, lines, rows, tuple(batches))


def _run(
    portions: Sequence[Portion], demands: Sequence[int], issues: Sequence[int]
) -> tuple[tuple[LedgerRow, ...], Counter[int]]:
    """The ledger, and the units written off by the place of their portion."""
    arriving: dict[int, list[_Stock]] = {}
    received, expired, written_off = Counter[int](), Counter[int](), Counter[int]()
    for place, (_, quantity, arrives, last_usable, is_idle) in enumerate(portions):
        received[arrives] += quantity
        if is_idle:
            expired[int(last_usable) + 1] += quantity
            written_off[place] = quantity
        else:
            arriving.setdefault(arrives, []).append(_Stock(place, last_usable, quantity))

    shelf, opening, rows = sorted(arriving.get(0, ()), key=_BY_EXPIRY), received[0], []
    for period, (demand, wanted) in enumerate(zip(demands, issues, strict=True), start=1):
        issued, come, gone = 0, received.get(period, 0), expired.get(period, 0)
        if period in arriving:
            shelf += arriving[period]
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
                written_off[stock.portion] = stock.left
                gone += stock.left
            del shelf[0]
        closing = opening + come - issued - gone
        rows.append(LedgerRow(period, opening, come, issued, demand - issued, gone, closing))
        opening = closing
    return tuple(rows), written_off


def issues_by_batch(plan: ItemPlan) -> list[list[int]]:
    """Each batch's units that are issued in each period."""
    batches, used = plan.batches, [[0] * len(plan.ledger) for _ in plan.batches]
    left = [batch.quantity - batch.expired for batch in batches]
    order = sorted(
        range(len(left)), key=lambda at: (batches[at].expires or inf, batches[at].arrives)
    )
    for index, row in enumerate(plan.ledger):
        wanted = row.issued
        for at in (at for at in order if batches[at].arrives <= row.period):
            taken = used[at][index] = min(wanted, left[at])
            wanted, left[at] = wanted - taken, left[at] - taken
    return used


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
